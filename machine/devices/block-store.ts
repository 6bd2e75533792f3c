// The disk's surface. A block takes host memory only once something is written to it.

import { PAGE_SIZE } from '../hardware.ts';
import { keepingTheFirst } from '../memory.ts';

const SLAB_BITS = 8;
const GROUP_BITS = 10;
const NEVER_WRITTEN = new Uint8Array(PAGE_SIZE);

export class BlockStore {
  /** Blocks are cut from slabs, since the host is slow to allocate small buffers. */
  private readonly slabs: Uint8Array[] = [];
  /** For each block, one more than its place in the slabs; or 0. */
  private readonly groups: (Int32Array | undefined)[] = [];
  private placesUsed = 0;
  private readonly windowOn = keepingTheFirst((place) => {
    return new Uint8Array(this.slabs[place >> SLAB_BITS].buffer, (place % (1 << SLAB_BITS)) * PAGE_SIZE, PAGE_SIZE);
  });

  /** Not to be changed. */
  read(block: number): Uint8Array {
    const place = (this.groups[block >> GROUP_BITS]?.[block % (1 << GROUP_BITS)] ?? 0) - 1;
    return place < 0 ? NEVER_WRITTEN : this.windowOn(place);
  }

  write(block: number, page: Uint8Array): void {
    const group = (this.groups[block >> GROUP_BITS] ??= new Int32Array(1 << GROUP_BITS));
    const place = (group[block % (1 << GROUP_BITS)] ||= ++this.placesUsed) - 1;
    const slab = (this.slabs[place >> SLAB_BITS] ??= new Uint8Array(PAGE_SIZE << SLAB_BITS));
    slab.set(page, (place % (1 << SLAB_BITS)) * PAGE_SIZE);
  }
}
