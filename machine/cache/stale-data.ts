// Works out which bytes would be out of date if the cache held data, as a real one does.
// A store changes one copy of a block. The block's other copies keep the old bytes, and so does the level below until
// the store is written back. Only blocks that are written while they have synonyms need to be followed.

import { NONE } from './lines.ts';

/** The level below the cache, as one more holder of a block. */
const BELOW = NONE;
/** Differs from every byte. */
const WRITTEN = -1;

/** For each holder of a block, a 1 for each byte that is out of date there. */
type Holders = Map<number, Uint8Array>;

export class StaleData {
  /** Loads that read at least one byte that was out of date. */
  loads = 0;
  private readonly followed = new Map<number, Holders>();
  /** For each dirty line, its bytes before the first store. Later stores may be quick hits, which nobody hears of. */
  private readonly beforeStores: Int16Array[] = [];

  constructor(
    private readonly memory: Uint8Array,
    private readonly blockBytes: number,
  ) {}

  /** Whether every store to the block must be reported. */
  follows(block: number): boolean {
    return this.followed.has(block);
  }

  /** Whether every load from the line must be reported. */
  isStale(block: number, line: number): boolean {
    return this.followed.get(block)?.get(line)?.includes(1) ?? false;
  }

  /** `line` has been read from below. `dirtyCopy` is another line of the block that has not been written back. */
  filled(block: number, line: number, dirtyCopy: number | undefined, copies: readonly number[]): void {
    if (dirtyCopy !== undefined && !this.follows(block)) {
      const [before, start] = [this.beforeStores[dirtyCopy], block * this.blockBytes];
      const below = this.follow(block, copies).get(BELOW)!;
      for (let at = 0; at < below.length; at++) below[at] = Number(before[at] !== this.memory[start + at]);
    }
    const holders = this.followed.get(block);
    holders?.set(line, holders.get(BELOW)!.slice());
  }

  /** A clean line is about to take a store. */
  dirtied(block: number, line: number, offset: number, size: number): void {
    const before = (this.beforeStores[line] ??= new Int16Array(this.blockBytes));
    for (let at = 0, start = block * this.blockBytes; at < before.length; at++) before[at] = this.memory[start + at];
    before.fill(WRITTEN, offset, offset + size);
  }

  /** The store reaches `line`, unless that is NONE, and also the level below if it `goesThrough`. */
  stored(
    block: number,
    line: number,
    offset: number,
    size: number,
    goesThrough: boolean,
    copies: readonly number[],
  ): void {
    const hasOtherCopy = copies.length > (line === NONE ? 0 : 1);
    for (const [holder, stale] of this.followed.get(block) ?? (hasOtherCopy ? this.follow(block, copies) : [])) {
      const isReached = holder === BELOW ? goesThrough : holder === line;
      stale.fill(isReached ? 0 : 1, offset, offset + size);
    }
  }

  loaded(block: number, line: number, offset: number, size: number): void {
    const stale = this.followed.get(block)?.get(line);
    if (stale?.subarray(offset, offset + size).includes(1)) this.loads++;
  }

  /** A dirty line is written back whole, so its old bytes overwrite newer ones below. */
  dropped(block: number, line: number, isDirty: boolean): void {
    const holders = this.followed.get(block);
    if (holders === undefined) return;
    if (isDirty) holders.set(BELOW, holders.get(line)!);
    holders.delete(line);
    if (holders.size === 1 && !this.isStale(block, BELOW)) this.forget(block);
  }

  forget(block: number): void {
    this.followed.delete(block);
  }

  private follow(block: number, copies: readonly number[]): Holders {
    const holders = new Map([BELOW, ...copies].map((holder) => [holder, new Uint8Array(this.blockBytes)]));
    this.followed.set(block, holders);
    return holders;
  }
}
