// What a fully associative TLB would evict during a burst of misses, worked out without it.
// Closures, for the reason given in miss-burst.ts.

import type { Mmu } from '../mmu/mmu.ts';
import { NO_PAGE, type Slot } from '../mmu/tlb-set.ts';
import { sortByStamp } from '../stamps.ts';

export interface BurstOrder {
  /** With the slots that are not locked, the next to go first. */
  begin(slots: readonly Slot[]): void;
  /** The page that the next miss evicts, or NO_PAGE for none of this address space. */
  victim(misses: number, codePage: number): number;
  /** Puts `page` in the place of that victim. */
  replace(misses: number, page: number, entry: number): void;
  /** Makes the real TLB catch up. */
  end(misses: number): void;
}

const pageIn = (slot: Slot, asid: number): number => (slot.serves(asid) ? slot.page : NO_PAGE);

/** Each miss evicts the page that came a fixed number of misses before, so a log of the pages is enough. */
export function firstInFirstOut(mmu: Mmu): BurstOrder {
  // The log is a ring. It begins with the TLB's pages, oldest first, so miss N evicts its Nth page.
  const mask = (2 << (32 - Math.clz32(mmu.tlb.slots.length))) - 1;
  const pages = new Int32Array(mask + 1);
  const entries = new Int32Array(mask + 1);
  const state = { slots: 0 };
  return {
    begin(slots) {
      state.slots = slots.length;
      for (let at = 0; at < slots.length; at++) pages[at] = pageIn(slots[at], mmu.asid);
    },
    victim: (misses) => pages[misses & mask],
    replace(misses, page, entry) {
      const at = (misses + state.slots) & mask;
      pages[at] = page;
      entries[at] = entry;
    },
    end(misses) {
      const { slots } = state;
      // Whole turns of the TLB leave no trace, but for the last.
      const skipped = Math.max(0, misses - slots - (misses % slots));
      for (let at = slots + skipped; at < slots + misses; at++)
        mmu.tlb.add(mmu.asid, pages[at & mask], entries[at & mask], false, 1);
    },
  };
}

/**
 * Of slots that were once sorted by their pages' stamps, the first whose stamp is still the same has been used least
 * recently. When there is none, they are sorted again. The page tracker puts the real TLB in order afterwards.
 */
export function leastRecentlyUsed(mmu: Mmu, stamps: Int32Array): BurstOrder {
  const [pages, entries, order, sortedStamps] = [0, 1, 2, 3].map(() => new Int32Array(mmu.tlb.slots.length));
  const state = { slots: [] as readonly Slot[], next: 0 };

  function sort(): void {
    const count = state.slots.length;
    for (let slot = 0; slot < count; slot++) sortedStamps[slot] = stamps[pages[slot]];
    sortByStamp(order, count, sortedStamps);
    state.next = 0;
  }

  return {
    begin(slots) {
      state.slots = slots;
      state.next = 0;
      for (let at = 0; at < slots.length; at++) {
        pages[at] = pageIn(slots[at], mmu.asid);
        entries[at] = sortedStamps[at] = 0;
        order[at] = at;
      }
    },
    victim(_, codePage) {
      for (; ; state.next++) {
        if (state.next === state.slots.length) sort();
        const slot = order[state.next];
        const page = pages[slot];
        if (page < 0 || (page !== codePage && stamps[page] === sortedStamps[slot])) return page;
      }
    },
    replace(_, page, entry) {
      const slot = order[state.next++];
      if (pages[slot] >= 0) stamps[pages[slot]] = 0;
      pages[slot] = page;
      entries[slot] = entry;
    },
    end() {
      state.slots.forEach((slot, at) => {
        if (entries[at] === 0) return;
        slot.set.makeFirst(slot);
        mmu.tlb.add(mmu.asid, pages[at], entries[at], false, 1);
      });
    },
  };
}
