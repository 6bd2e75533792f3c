// The disk's surface. A block takes host memory only once something is written to it.

import { PAGE_SIZE } from '../hardware.ts';

const BLOCKS_PER_SLAB = 256;
const BLOCKS_PER_GROUP = 1024;
const NEVER_WRITTEN = new Uint8Array(PAGE_SIZE);

export class BlockStore {
  private readonly groups: (Uint8Array | undefined)[][] = [];
  /** Blocks are cut from slabs, since the host is slow to allocate small buffers. */
  private slab = new ArrayBuffer(0);
  private slabUsed = 0;

  /** Not to be changed. */
  forReading(block: number): Uint8Array {
    return this.groups[(block / BLOCKS_PER_GROUP) | 0]?.[block % BLOCKS_PER_GROUP] ?? NEVER_WRITTEN;
  }

  forWriting(block: number): Uint8Array {
    const group = (this.groups[(block / BLOCKS_PER_GROUP) | 0] ??= new Array(BLOCKS_PER_GROUP));
    return (group[block % BLOCKS_PER_GROUP] ??= this.allocate());
  }

  private allocate(): Uint8Array {
    if (this.slabUsed === this.slab.byteLength) {
      this.slab = new ArrayBuffer(BLOCKS_PER_SLAB * PAGE_SIZE);
      this.slabUsed = 0;
    }
    this.slabUsed += PAGE_SIZE;
    return new Uint8Array(this.slab, this.slabUsed - PAGE_SIZE, PAGE_SIZE);
  }
}
