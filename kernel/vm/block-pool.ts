// The blocks of one area of the disk, each with a count of the pages that share it.

import type { DiskBlock } from '../../machine/hardware.ts';
import type { Announce, Area } from '../events.ts';
import { panic } from '../panic.ts';

/** How far to look for neighbouring free blocks before settling for fewer. */
const SEARCH_LIMIT = 4096;

export class BlockPool {
  inUse = 0;
  private readonly sharers: Uint16Array;
  /** Next fit: pages that are written one after another land side by side, which read-ahead depends on. */
  private cursor = 0;

  constructor(
    readonly area: Area,
    private readonly first: DiskBlock,
    readonly size: number,
    private readonly announce: Announce,
  ) {
    this.sharers = new Uint16Array(size);
  }

  get free(): number {
    return this.size - this.inUse;
  }

  contains(block: DiskBlock): boolean {
    return block >= this.first && block < this.first + this.size;
  }

  sharersOf(block: DiskBlock): number {
    return this.sharers[block - this.first];
  }

  allocate(): DiskBlock {
    if (this.free === 0) panic(`a block is allocated in the full ${this.area} area`);
    while (this.cursor === this.size || this.sharers[this.cursor] > 0)
      this.cursor = (this.cursor + 1) % (this.size + 1);
    const block = (this.first + this.cursor++) as DiskBlock;
    this.retain(block);
    return block;
  }

  /** Whether `count` free blocks lie side by side nearby. If so, the next allocations return them. */
  seekRun(count: number): boolean {
    let length = 0;
    for (let step = 0; step < Math.min(this.size + count, SEARCH_LIMIT); step++) {
      const index = (this.cursor + step) % this.size;
      if (index === 0) length = 0;
      length = this.sharers[index] === 0 ? length + 1 : 0;
      if (length < count) continue;
      this.cursor = index + 1 - count;
      return true;
    }
    return false;
  }

  retain(block: DiskBlock): void {
    if (this.sharers[block - this.first]++ > 0) return;
    this.inUse++;
    this.announce({ type: 'block-allocated', area: this.area, block });
  }

  release(block: DiskBlock): void {
    if (this.sharersOf(block) === 0) panic(`block ${block} of the ${this.area} area is freed twice`);
    if (--this.sharers[block - this.first] > 0) return;
    this.inUse--;
    this.announce({ type: 'block-freed', area: this.area, block });
  }

  *blocksInUse(): Generator<DiskBlock> {
    for (let index = 0, found = 0; found < this.inUse; index++) {
      if (this.sharers[index] === 0) continue;
      found++;
      yield (this.first + index) as DiskBlock;
    }
  }
}
