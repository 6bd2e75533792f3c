// Serves a load or store whose shortcut failed without leaving translated code, where that changes no outcome.
// That is a TLB miss, an unaligned access, or a store to data that shares a page with code.

import type { Board } from '../board.ts';
import { PAGE_SIZE, type Trap } from '../hardware.ts';
import { FAILED, TO_LOAD, TO_STORE, type Mmu } from '../mmu/mmu.ts';
import type { Costs } from '../options.ts';
import type { CodeCache } from './code-cache.ts';
import type { MissBurst } from './miss-burst.ts';

/** Beginning a burst costs about as much as one miss for each of this many entries of the TLB. */
const ENTRIES_PER_MISS = 8;

export class Assistant {
  private untilCycle = -Infinity;
  private missesBeforeBurst = 0;
  private readonly dearestMiss: number;
  private hasFaulted = false;
  private error: unknown = undefined;

  constructor(
    private readonly board: Board,
    private readonly mmu: Mmu,
    private readonly code: CodeCache,
    private readonly burst: MissBurst,
    costs: Costs,
  ) {
    this.dearestMiss = costs.secondLevelHit + 2 * costs.walkStep;
  }

  /** Misses may take the clock up to `untilCycle`. The slice's own instructions are charged when it ends. */
  beginSlice(untilCycle: number): void {
    this.untilCycle = untilCycle;
    this.endBurst();
  }

  /** Returns the physical address, or FAILED to make the region bail out. */
  assist(address: number, size: number, isStore: boolean, codePage: number): number {
    const { board } = this;
    if (this.burst.isOn()) this.endBurst();
    // A listener must find the counters exact, and they are not until the slice ends.
    if (board.announce !== undefined) return FAILED;
    if ((address & (PAGE_SIZE - 1)) + size > PAGE_SIZE) return FAILED;
    if (board.cycles + this.dearestMiss > this.untilCycle) return FAILED;
    try {
      if (this.wouldDisturb(address >>> 12, isStore, codePage)) return FAILED;
      const missesBefore = board.tlbMisses;
      const physical = this.mmu.translate(address, isStore ? TO_STORE : TO_LOAD);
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
  takeTrap(): Trap | undefined {
    if (!this.hasFaulted) return undefined;
    const { error } = this;
    this.hasFaulted = false;
    this.error = undefined;
    this.board.tlbLookups += 2;
    if (error !== undefined) throw error;
    this.board.abandonedFetches++;
    return this.mmu.trap();
  }

  private endBurst(): void {
    this.burst.end();
    this.missesBeforeBurst = (this.mmu.tlb.slots.length / ENTRIES_PER_MISS) | 0;
  }

  /** A region takes for granted that its own fetches hit, so its page's entry must stay as it is. */
  private wouldDisturb(page: number, isStore: boolean, codePage: number): boolean {
    const { tlb, asid, dirtyBit } = this.mmu;
    const slot = tlb.find(asid, page);
    if (slot !== undefined && (!isStore || (slot.entry & dirtyBit) === dirtyBit)) return false;
    const codeSlot = tlb.find(asid, codePage)!;
    return codeSlot.page === (page & -codeSlot.span) || tlb.mayEvict(codeSlot, page);
  }
}
