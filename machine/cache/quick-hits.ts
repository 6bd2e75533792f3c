// A hash table of blocks that both a cache and its ideal twin hold. Another hit there changes only their order, so it
// just leaves a stamp. Whoever does that must call `catchUp` before the cache is used again.

import { sortByStamp } from '../stamps.ts';
import type { CacheOptions, LevelOptions } from './options.ts';

const MOST_BITS = 14;
export const HASH_FACTOR = 0x9e3779b1 | 0;

export interface QuickHits {
  /** Four words for each place: the tags that a load and a store find, the line, and the ideal line. */
  readonly table: Int32Array;
  /** For each place, and one more that stands for none. Once a stamp is not 0, it may be changed directly. */
  readonly stamps: Int32Array;
  readonly hashShift: number;
  /** `takesStores` if a store would change nothing else either: the line is dirty already. */
  remember(set: number, tag: number, line: number, idealLine: number, takesStores: boolean): void;
  forget(tag: number): void;
  /** The place in the table for such a hit, or -1. For addresses of 32 bits. */
  find(virtualAddress: number, physicalAddress: number, isStore: 0 | 1): number;
  stamp(place: number, stamp: number): void;
  catchUp(): void;
}

export function quickHits(
  { blockBytes, sets, ways }: LevelOptions,
  index: CacheOptions['index'],
  use: (set: number, line: number, idealLine: number) => void,
): QuickHits {
  const [shift, setMask] = [31 - Math.clz32(blockBytes), sets - 1];
  const [isVipt, isVivt] = [index === 'vipt', index === 'vivt'];
  const hashShift = Math.max(32 - MOST_BITS, Math.clz32(sets * ways) - 2);
  const size = 2 ** (32 - hashShift);
  const factor = HASH_FACTOR;
  const placeOf = (tag: number): number => Math.imul(tag, factor) >>> hashShift;
  /** A tag that belongs in another place. */
  const noTag = (place: number): number => (place === 0 ? 1 : 0);

  const table = new Int32Array(4 * size).fill(noTag(0), 0, 2);
  const setAt = new Int32Array(size);
  const stamps = new Int32Array(size + 1);
  const stamped = new Int32Array(size);
  const state = { stamped: 0 };

  return {
    table,
    stamps,
    hashShift,
    remember(set, tag, line, idealLine, takesStores) {
      const place = placeOf(tag);
      table[4 * place] = tag;
      table[4 * place + 1] = takesStores ? tag : noTag(place);
      table[4 * place + 2] = line;
      table[4 * place + 3] = idealLine;
      setAt[place] = set;
    },
    forget(tag) {
      const place = placeOf(tag);
      if (table[4 * place] === (tag | 0)) table[4 * place] = table[4 * place + 1] = noTag(place);
    },
    find(virtualAddress, physicalAddress, isStore) {
      const tag = ((isVivt ? virtualAddress : physicalAddress) >>> shift) | 0;
      const place = placeOf(tag);
      if (isVipt && setAt[place] !== ((virtualAddress >>> shift) & setMask)) return -1;
      return table[(place << 2) | isStore] === tag ? place : -1;
    },
    stamp(place, stamp) {
      if (stamps[place] === 0) stamped[state.stamped++] = place;
      stamps[place] = stamp;
    },
    catchUp() {
      const count = state.stamped;
      if (count > 1) sortByStamp(stamped, count, stamps);
      for (let at = 0; at < count; at++) {
        const place = stamped[at];
        use(setAt[place], table[4 * place + 2], table[4 * place + 3]);
        stamps[place] = 0;
      }
      state.stamped = 0;
    },
  };
}
