// The line of each set that was used last. Another hit there leaves the set as it is, so it needs no search.

import type { IdealCache } from './ideal-cache.ts';
import type { CacheOptions, LevelOptions } from './options.ts';

export interface LatestLines {
  /** `takesStores` if a store would change nothing either: the line is dirty already. */
  remember(set: number, tag: number, idealLine: number, takesStores: boolean): void;
  forget(set: number): void;
  /** For such a hit, the ideal cache's line, which the caller must use; otherwise NO_LINE. For addresses of 32 bits. */
  find(virtualAddress: number, physicalAddress: number, isStore: 0 | 1): number;
  readonly ideal: IdealCache;
}

export function latestLines(options: LevelOptions, index: CacheOptions['index'], ideal: IdealCache): LatestLines {
  const { holds } = ideal;
  const [shift, setMask] = [31 - Math.clz32(options.blockBytes), options.sets - 1];
  const [hasVirtualIndex, hasVirtualTags] = [index !== 'pipt', index === 'vivt'];
  /** For each set, one more than the tag that a load finds, and that a store finds; or 0. */
  const tags = new Float64Array(2 * options.sets);
  const idealLines = new Int32Array(options.sets);
  return {
    ideal,
    remember(set, tag, idealLine, takesStores) {
      tags[2 * set] = tag + 1;
      tags[2 * set + 1] = takesStores ? tag + 1 : 0;
      idealLines[set] = idealLine;
    },
    forget(set) {
      tags[2 * set] = tags[2 * set + 1] = 0;
    },
    find(virtualAddress, physicalAddress, isStore) {
      const set = ((hasVirtualIndex ? virtualAddress : physicalAddress) >>> shift) & setMask;
      const tag = (hasVirtualTags ? virtualAddress : physicalAddress) >>> shift;
      const line = idealLines[set];
      return tags[(set << 1) | isStore] === tag + 1 && holds(line, tag) ? line : 0;
    },
  };
}
