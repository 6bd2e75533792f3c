// The three Cs. A miss is compulsory if the block is new, a conflict if a fully associative LRU cache of the same
// size would have hit, and a capacity miss otherwise.

import { idealCache, NO_LINE, type IdealCache } from './ideal-cache.ts';

export type MissKind = 'compulsory' | 'capacity' | 'conflict';

export class MissClassifier {
  readonly ideal: IdealCache;
  /** Where the ideal cache holds the block that was observed last, if it does. */
  latestLine = NO_LINE;
  /** A bit for each block, 32 blocks to an entry. */
  private readonly seen = new Map<number, number>();

  constructor(capacity: number) {
    this.ideal = idealCache(capacity);
  }

  /** Sees every access, and says what kind of miss it is if the real cache misses. */
  observe(tag: number, allocates: boolean): MissKind {
    const { ideal, seen } = this;
    this.latestLine = ideal.find(tag);
    if (this.latestLine !== NO_LINE) {
      ideal.use(this.latestLine);
      return 'conflict';
    }
    if (allocates) this.latestLine = ideal.add(tag);
    const group = Math.floor(tag / 32);
    const bits = seen.get(group) ?? 0;
    if (bits & (1 << (tag & 31))) return 'capacity';
    if (allocates) seen.set(group, bits | (1 << (tag & 31)));
    return 'compulsory';
  }

  /** After a flush, or new contents, no size or associativity could avoid the next miss: it is compulsory again. */
  forget(tag: number): void {
    const group = Math.floor(tag / 32);
    const bits = this.seen.get(group);
    if (bits === undefined) return;
    this.seen.set(group, bits & ~(1 << (tag & 31)));
    this.ideal.remove(tag);
  }

  forgetAll(): void {
    this.seen.clear();
    this.ideal.clear();
  }
}
