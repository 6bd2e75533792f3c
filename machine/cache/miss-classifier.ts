// The three Cs. A miss is compulsory if the block is new, a conflict if a fully associative LRU cache of the same
// size would have hit, and a capacity miss otherwise.

import { BlockSet } from './block-set.ts';
import { idealCache, NO_LINE, type IdealCache } from './ideal-cache.ts';

export type MissKind = 'compulsory' | 'capacity' | 'conflict';

export class MissClassifier {
  readonly ideal: IdealCache;
  /** Where the ideal cache holds the block that was observed last, if it does. */
  latestLine = NO_LINE;
  private readonly seen = new BlockSet();

  /** `onDrop` hears of each block that leaves the ideal cache. */
  constructor(capacity: number, onDrop: (tag: number) => void) {
    this.ideal = idealCache(capacity, onDrop);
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
    if (seen.has(tag)) return 'capacity';
    if (allocates) seen.toggle(tag);
    return 'compulsory';
  }

  /** After a flush, or new contents, no size or associativity could avoid the next miss: it is compulsory again. */
  forget(tag: number): void {
    if (!this.seen.has(tag)) return;
    this.seen.toggle(tag);
    this.ideal.remove(tag);
  }

  forgetAll(): void {
    this.seen.clear();
    this.ideal.clear();
  }
}
