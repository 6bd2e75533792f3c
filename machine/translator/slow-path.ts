// Serves a load or store whose shortcut failed without leaving translated code, where that changes no outcome.
// That is a TLB miss, an unaligned access, or data that shares a page with code or with a watchpoint.

import type { Board } from '../board.ts';
import { PAGE_SIZE, type Trap } from '../hardware.ts';
import { FAILED, TO_LOAD, TO_STORE, type Mmu } from '../mmu/mmu.ts';
import type { Costs } from '../options.ts';
import type { CodeCache } from './code-cache.ts';
import type { MissBurst } from './miss-burst.ts';
import type { PageTracker } from './page-tracker.ts';
import { throughShortcut } from './shortcuts.ts';

/** Beginning a burst costs about as much as one miss for each of this many entries of the TLB. */
const ENTRIES_PER_MISS = 8;

export class SlowPath {
  private untilCycle = -Infinity;
  private missesBeforeBurst = 0;
  private readonly maxMissCycles: number;
  private hasFaulted = false;
  private error: unknown = undefined;

  constructor(
    private readonly board: Board,
    private readonly mmu: Mmu,
    private readonly code: CodeCache,
    private readonly burst: MissBurst,
    private readonly pages: PageTracker | undefined,
    costs: Costs,
  ) {
    this.maxMissCycles = costs.secondLevelHit + 2 * costs.walkStep;
  }

  /** Misses may take the clock up to `untilCycle`. The slice's own instructions are charged when it ends. */
  beginSlice(untilCycle: number): void {
    this.untilCycle = untilCycle;
    this.endBurst();
  }

  /** Returns the physical address, or FAILED to make the region bail out. */
  assist(address: number, size: number, isStore: boolean, codePage: number): number {
    const { board, mmu } = this;
    if (this.burst.isOn()) this.endBurst();
    if ((address & (PAGE_SIZE - 1)) + size > PAGE_SIZE || mmu.watchers.cover(address, size)) return FAILED;
    if (mmu.cached !== undefined) {
      const physical = mmu.cachedAddress(address, isStore ? TO_STORE : TO_LOAD);
      return physical !== FAILED && isStore && this.code.isTranslated(physical, size) ? FAILED : physical;
    }
    try {
      this.pages?.catchUp();
      if (this.wouldWalk(address >>> 12, isStore) && !this.mayWalk(address >>> 12, codePage)) return FAILED;
      const missesBefore = board.tlbMisses;
      const physical = mmu.translate(address, isStore ? TO_STORE : TO_LOAD);
      if (physical === FAILED) this.hasFaulted = true;
      // The interpreter translates this address again, and hits; the miss has been counted once, as it should be.
      else if (isStore && this.code.isTranslated(physical, size)) return FAILED;
      else if (board.tlbMisses > missesBefore && this.missesBeforeBurst-- === 0) this.burst.begin(this.untilCycle);
      return physical;
    } catch (error) {
      this.error = error;
      this.hasFaulted = true;
      return FAILED;
    }
  }

  /** If the last assisted access faulted, counts it as the interpreter would have, and returns the trap. */
  takeTrap(pc: number): Trap | undefined {
    if (!this.hasFaulted) return undefined;
    const { error } = this;
    this.hasFaulted = false;
    this.error = undefined;
    this.board.translations++;
    // Whoever lets translated code run has no use for the size of a fetch.
    if (this.mmu.isTraced) this.mmu.trace(pc, throughShortcut(this.code.shortcuts.fetch, pc), 'fetch', 2, false);
    if (error !== undefined) throw error;
    this.mmu.takeBack(1, 0);
    return this.mmu.trap();
  }

  private endBurst(): void {
    this.burst.end();
    this.missesBeforeBurst = (this.mmu.tlb.slots.length / ENTRIES_PER_MISS) | 0;
  }

  private wouldWalk(page: number, isStore: boolean): boolean {
    const { tlb, asid, dirtyBit } = this.mmu;
    const slot = tlb.find(asid, page);
    return slot === undefined || (isStore && (slot.entry & dirtyBit) !== dirtyBit);
  }

  private mayWalk(page: number, codePage: number): boolean {
    const { board } = this;
    // A listener must find the counters exact, and they are not until the slice ends.
    if (board.announce !== undefined || board.cycles + this.maxMissCycles > this.untilCycle) return false;
    // A region takes for granted that its own fetches hit, so its page's entry must stay as it is.
    const { tlb, asid } = this.mmu;
    const codeSlot = tlb.find(asid, codePage)!;
    return codeSlot.page !== (page & -codeSlot.span) && !tlb.mayEvict(codeSlot, page);
  }
}
