// The three Cs. A miss is compulsory if the block is new, a conflict if a fully associative LRU cache of the same
// size would have hit, and a capacity miss otherwise.

import { LineSet } from './line-set.ts';

export type MissKind = 'compulsory' | 'capacity' | 'conflict';

export class MissClassifier {
  /** A bit for each block, 32 blocks to an entry. */
  private readonly seen = new Map<number, number>();
  private readonly ideal = new LineSet();

  constructor(private readonly capacity: number) {}

  /** Sees every access, and says what kind of miss it is if the real cache misses. */
  observe(tag: number, allocates: boolean): MissKind {
    if (this.ideal.find(tag, true)) return 'conflict';
    const group = Math.floor(tag / 32);
    const bit = 1 << (tag % 32);
    const bits = this.seen.get(group) ?? 0;
    if (allocates) {
      this.seen.set(group, bits | bit);
      if (this.ideal.size === this.capacity) this.ideal.remove(this.ideal.oldest.tag);
      this.ideal.add({ tag, virtualAddress: 0, physicalAddress: 0, dirty: false });
    }
    return bits & bit ? 'capacity' : 'compulsory';
  }

  /** After a flush, or new contents, no size or associativity could avoid the next miss: it is compulsory again. */
  forget(tag: number): void {
    const group = Math.floor(tag / 32);
    const bits = this.seen.get(group);
    if (bits === undefined) return;
    this.seen.set(group, bits & ~(1 << (tag % 32)));
    this.ideal.remove(tag);
  }

  forgetAll(): void {
    this.seen.clear();
    while (this.ideal.size > 0) this.ideal.remove(this.ideal.oldest.tag);
  }
}
