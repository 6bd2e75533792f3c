// Copy-on-write. Fork copies no page. Parent and child own the same pages, in memory or on swap, and map them
// read-only. A process that writes to such a page gets a copy, and the last owner keeps the original.

import { type PageNumber, type PhysicalMemory } from '../../machine/hardware.ts';
import type { Announce } from '../events.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { AddressSpace } from './address-space.ts';
import type { BackingStore } from './backing-store.ts';
import type { FrameSupply } from './frame-supply.ts';
import { LOCKED } from './mapper.ts';
import type { Page } from './page.ts';
import type { PageStore } from './page-store.ts';
import type { Region } from './region.ts';
import { endOfTransfer } from './transit.ts';

const ALL_FLAGS = 0x3ff;

const isInFrame = ({ state }: Page): boolean => state === 'resident' || state === 'leaving' || state === 'reclaimable';

export class CopyOnWrite {
  constructor(
    private readonly pages: PageStore,
    private readonly supply: FrameSupply,
    private readonly backingStore: BackingStore,
    private readonly memory: PhysicalMemory,
    private readonly announce: Announce,
  ) {}

  /**
   * Gives the empty `child` the contents of `parent`. It never sleeps. If it throws ENOMEM, the caller destroys the
   * child, which undoes the work.
   */
  fork(parent: AddressSpace, child: AddressSpace): void {
    child.heap = { ...parent.heap };
    for (const region of parent.regions.all) child.addRegion({ ...region, locked: false });

    for (const [pageNumber, page] of parent.privatePages) {
      this.pages.share(page);
      child.privatePages.set(pageNumber, page);
      this.announce({ type: 'cow-share', pid: parent.mapper.pid, child: child.mapper.pid, pageNumber, page: page.id });
    }

    for (const region of parent.regions.all) {
      // Nothing in a shared region is ever copied, and the child's own faults will find its pages.
      if (region.shared) continue;
      // Now that its pages have two owners, this takes away the parent's right to write them.
      parent.refreshRights(region);
      for (const pageNumber of parent.mapper.table.pagesIn(region.start, region.end)) {
        const flags = parent.mapper.entryFor(pageNumber) & ALL_FLAGS & ~LOCKED;
        child.mapper.map(pageNumber, parent.mapper.pageAt(pageNumber), flags);
      }
    }
  }

  /**
   * Returns a page that the process may write. That is a copy, or the original if the other owners left while the
   * process slept for a frame. The process must be inside the fault gate.
   */
  *copy(process: Process<AddressSpace>, region: Region, pageNumber: PageNumber, original: Page): Sleeps<Page> {
    const { pid, space } = process;
    const copy = space.newPrivatePage(pageNumber);
    while (original.state === 'arriving') yield endOfTransfer(original).sleep();
    // The original is not pinned meanwhile: holding one frame while waiting for another could deadlock.
    const wantsFrame = isInFrame(original);
    if (wantsFrame) yield* this.supply.waitForFrame(process, copy);
    if (original.state === 'freed' || !space.mustCopy(region, pageNumber, original)) return original;

    if (wantsFrame && isInFrame(original)) {
      const from = original.heldFrame;
      const to = this.supply.takeFrame(process, copy);
      // They are the same if the original was evicted to make this very room.
      if (from !== to) this.memory.copy(from, to);
      copy.state = 'resident';
      copy.dirty = true;
    } else if (original.block !== undefined) {
      // The copy shares the block, so it is read straight from the disk. It gets its own when it is written out.
      this.backingStore.shareBlock(copy, original.block);
    }
    this.announce({ type: 'cow-copy', pid, pageNumber, page: copy.id, original: original.id });
    space.replacePage(pageNumber, copy);
    return copy;
  }
}
