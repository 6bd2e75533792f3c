// Finds frames for pages that are coming in. The page-out daemon usually has a frame ready on the free list. If not,
// the process evicts a page itself (direct reclaim). If no page can be evicted, the kernel kills a process.

import type { Frame } from '../../machine/hardware.ts';
import type { FrameAllocator } from '../allocation/frame-allocator.ts';
import type { Process } from '../process/process.ts';
import { Semaphore } from '../process/semaphore.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { CoreMap } from './core-map.ts';
import type { PageOutDaemon } from './daemon.ts';
import type { Eviction } from './eviction.ts';
import type { FaultGate } from './fault-gate.ts';
import type { Page } from './page.ts';
import { endOfTransfer, type Transit } from './transit.ts';

/** Sleeps while a dirty victim is written back. A process that did not wait could hold more than its quota. */
function* waitUntilGone(victim: Page): Sleeps {
  if (victim.state === 'leaving') yield endOfTransfer(victim).sleep();
}

export class FrameSupply {
  /** Processes get frames in the order in which they came, so that no process starves. */
  private readonly line = new Semaphore('a free frame', 'paging');

  constructor(
    private readonly coreMap: CoreMap,
    private readonly allocator: FrameAllocator,
    private readonly eviction: Eviction,
    private readonly daemon: PageOutDaemon | undefined,
    private readonly transit: Transit,
    private readonly gate: FaultGate,
    private readonly outOfMemory: () => void,
  ) {}

  /** Sleeps until a frame is free for `incoming`. The frame stays free only until the caller next sleeps. */
  *waitForFrame(process: Process, incoming: Page): Sleeps {
    const victim = this.keepWithinQuota(process, incoming);
    if (victim) yield* waitUntilGone(victim);
    if (this.coreMap.free > 0 && this.isLineEmpty) return;

    // The first process in the line may be waiting for us to unpin our pages. Tell it that we are stuck too.
    this.coreMap.changed.wakeAll();
    if (!this.line.tryAcquire()) yield* this.line.acquire();
    try {
      while (this.coreMap.free === 0) {
        if (this.coreMap.leaving === 0 && this.eviction.evictAny('direct-reclaim', incoming)) continue;
        if (this.mayImprove) yield this.coreMap.changed.sleep();
        else this.outOfMemory();
      }
    } finally {
      this.line.release();
    }
  }

  /** Tries to free a frame for read-ahead, and returns whether one is free. It never goes before a waiting process. */
  findSpareFrame(process: Process, incoming: Page): boolean {
    if (!this.isLineEmpty) return false;
    this.keepWithinQuota(process, incoming);
    if (this.coreMap.free === 0) this.eviction.evictAny('read-ahead', incoming);
    return this.coreMap.free > 0;
  }

  /** Gives an absent page a frame, and counts the page against the process. A frame must be free. */
  takeFrame(process: Process, page: Page): Frame {
    const frame = this.coreMap.assignFrame(page);
    this.allocator.setOf(process.pid).add(page);
    this.daemon?.wakeIfShort();
    return frame;
  }

  /**
   * Sleeps until the processes that already wait for frames have them. Without this wait, `takeBack` could undo every
   * eviction that a waiting process makes, and that process would starve.
   */
  *letWaitersGoFirst(): Sleeps {
    if (!this.isLineEmpty) yield* this.line.pass();
  }

  /** Makes a leaving or reclaimable page resident again, with no read. May sleep, if the process is at its quota. */
  *takeBack(process: Process, page: Page): Sleeps {
    this.coreMap.reclaim(page);
    const victim = this.keepWithinQuota(process, page);
    this.allocator.setOf(process.pid).add(page);
    if (victim) yield* waitUntilGone(victim);
  }

  /**
   * Notes that the process wants a resident page. If no other process uses the page as its own, the page now counts
   * against this process. Returns 'invalidated' if the replacement policy had marked the page invalid.
   */
  noteUse(process: Process, page: Page): 'invalidated' | undefined {
    const wasInvalidated = page.residentSet!.revalidate(page);
    if (this.allocator.isAbandoned(page, process.pid)) {
      page.residentSet!.remove(page);
      this.keepWithinQuota(process, page);
      this.allocator.setOf(process.pid).add(page);
    }
    return wasInvalidated ? 'invalidated' : undefined;
  }

  /** Makes a process that has filled its quota give up one of its own pages. Returns the page if it was evicted. */
  private keepWithinQuota(process: Process, incoming: Page): Page | undefined {
    this.allocator.notePageIn(process.pid, incoming.id);
    const set = this.allocator.setOf(process.pid);
    if (set.size < set.quota) return undefined;
    if (!this.allocator.quotasStateDemand) return this.eviction.evictFrom(set, 'quota', incoming);
    this.allocator.trim(set, incoming);
    return undefined;
  }

  private get isLineEmpty(): boolean {
    return this.line.holders + this.line.waiters === 0;
  }

  /** Whether waiting may still bring a frame: from the disk, or from a process that will soon unpin its pages. */
  private get mayImprove(): boolean {
    return this.transit.isBusy || this.gate.processesInside > this.line.holders + this.line.waiters;
  }
}
