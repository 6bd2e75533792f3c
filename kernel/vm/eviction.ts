// Takes a page out of memory: unmap it everywhere, write it back if it is dirty, and put its frame on the free list.

import type { FrameAllocator } from '../allocation/frame-allocator.ts';
import type { Frame } from '../../machine/hardware.ts';
import type { Announce, EvictionCause } from '../events.ts';
import type { BackingStore } from './backing-store.ts';
import type { CoreMap } from './core-map.ts';
import type { Page } from './page.ts';
import type { ResidentSet } from './resident-set.ts';
import type { ReverseMap } from './reverse-map.ts';
import type { WriteBack } from './write-back.ts';

export class Eviction {
  constructor(
    private readonly coreMap: CoreMap,
    private readonly reverseMap: ReverseMap,
    private readonly backingStore: BackingStore,
    private readonly writeBack: WriteBack,
    private readonly allocator: FrameAllocator,
    private readonly announce: Announce,
  ) {}

  /** Evicts a page of whichever process can best spare one. False if no page can go. */
  evictAny(cause: EvictionCause, incoming?: Page): boolean {
    return this.allocator.donors().some((set) => this.evictFrom(set, cause, incoming));
  }

  /** Evicts the page that the set's replacement policy chooses. False if none of its pages can go. */
  evictFrom(set: ResidentSet, cause: EvictionCause, incoming?: Page): boolean {
    if (this.backingStore.swap.free === 0) this.takeSlotsFromResidentPages();
    const victim = set.takeVictim(incoming?.id);
    if (victim) this.sendOut(victim, cause, set.latestReason);
    return victim !== undefined;
  }

  /** Evicts this very page, if it can go. */
  evictPage(page: Page, cause: EvictionCause): boolean {
    if (!this.writeBack.isEvictable(page)) return false;
    page.residentSet!.remove(page);
    this.sendOut(page, cause, undefined);
    return true;
  }

  /** Takes a leaving page as far as it can go for now. It is called again when the page's write ends. */
  proceed(page: Page): void {
    if (page.inTransit) return;
    if (!page.dirty) {
      this.coreMap.finishLeaving(page);
    } else if (this.writeBack.canWrite(page)) {
      this.writeBack.start(page);
    } else {
      // The frame holds the only copy, so the page stays.
      this.coreMap.reclaim(page);
      this.allocator.common.add(page);
    }
  }

  private sendOut(page: Page, cause: EvictionCause, reason: string | undefined): void {
    this.announce({ type: 'evict', page: page.id, frame: page.heldFrame, cause, reason });
    if (page.prefetched) this.announce({ type: 'prefetch-wasted', page: page.id });
    page.prefetched = false;
    page.wasEvicted = true;

    // Unmap first: only then is the dirty bit final.
    this.reverseMap.unmapAll(page);
    this.coreMap.beginLeaving(page);
    this.proceed(page);
  }

  /** A resident page keeps its slot only to save a write. When swap is full, a page that has no frame needs it more. */
  private takeSlotsFromResidentPages(): void {
    const { swap } = this.backingStore;
    for (let frame = 0 as Frame; swap.inUse > 0 && frame < this.coreMap.frames; frame++) {
      const page = this.coreMap.occupant(frame);
      if (page?.state !== 'resident' || page.inTransit || page.block === undefined) continue;
      if (!swap.contains(page.block) || swap.sharersOf(page.block) > 1) continue;
      this.backingStore.releaseBlock(page);
      page.dirty = true;
    }
  }
}
