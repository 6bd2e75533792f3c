// Finds frames for pages that are coming in. The page-out daemon usually has one ready on the free list.
// If not, the process evicts a page itself (direct reclaim), and if nothing can be evicted, somebody must die.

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

/** A dirty victim holds its frame until it is written. Were its process not to wait, it would get round its quota. */
function* waitUntilGone(victim: Page): Sleeps {
  while (victim.state === 'leaving') yield endOfTransfer(victim).sleep();
}

export class FrameSupply {
  /** Frames go to waiters in the order in which they came, so that nobody starves. */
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

  /** Returns when a frame is free. It stays free until the caller next sleeps. */
  *waitForFrame(process: Process, incoming: Page): Sleeps {
    const victim = this.keepWithinQuota(process, incoming);
    if (victim) yield* waitUntilGone(victim);
    if (this.coreMap.free > 0 && this.isLineEmpty) return;

    // The one at the front may be waiting to see what we will do.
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

  /** The same for read-ahead, which never waits and never goes before somebody who does. */
  findSpareFrame(process: Process, incoming: Page): boolean {
    if (!this.isLineEmpty) return false;
    this.keepWithinQuota(process, incoming);
    if (this.coreMap.free === 0) this.eviction.evictAny('read-ahead', incoming);
    return this.coreMap.free > 0;
  }

  /** Gives an absent page a frame, which must be free, and counts it against the process. */
  takeFrame(process: Process, page: Page): Frame {
    const frame = this.coreMap.assignFrame(page);
    this.allocator.setOf(process.pid).add(page);
    this.daemon?.wakeIfShort();
    return frame;
  }

  /** Takes back an evicted page whose frame has not been reused yet. */
  *takeBack(process: Process, page: Page): Sleeps {
    this.coreMap.reclaim(page);
    const victim = this.keepWithinQuota(process, page);
    this.allocator.setOf(process.pid).add(page);
    if (victim) yield* waitUntilGone(victim);
  }

  /**
   * The process wants a page that is already resident. If the page's own process has let go of it, it moves over.
   * Says so if the replacement policy had marked it invalid.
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

  /** Local replacement: a process that has all its frames gives up one of its own. */
  private keepWithinQuota(process: Process, incoming: Page): Page | undefined {
    this.allocator.notePageIn(process.pid, incoming.id);
    const set = this.allocator.setOf(process.pid);
    return set.size >= set.quota ? this.eviction.evictFrom(set, 'quota', incoming) : undefined;
  }

  private get isLineEmpty(): boolean {
    return this.line.holders + this.line.waiters === 0;
  }

  /** Whether a frame may yet come by itself: from the disk, or from a process that will soon unpin its pages. */
  private get mayImprove(): boolean {
    return this.transit.isBusy || this.gate.processesInside > this.line.holders + this.line.waiters;
  }
}
