// Keeps an LRU TLB in order for translated code. A hit only stamps its page; the TLB catches up before it is next used.

import type { Mmu } from '../mmu/mmu.ts';
import type { Tracker } from './tracker.ts';

export interface PageTracker extends Tracker {
  /** `left` is the slice's budget before this instruction. */
  notePage(address: number, left: number): void;
  /** For the middle of an instruction, whose fetch has been the latest use. */
  catchUp(): void;
}

export function pageTracker(mmu: Mmu): PageTracker {
  /** Stamps run down with the budget, two to an instruction, and stay above 0, which means "not used". */
  const stamps = new Int32Array(1 << 20);
  const pages = new Int32Array(1 << 20);
  const state = { pages: 0, codePage: 0, enteredAt: 0 };

  const stamp = (page: number, value: number): void => {
    if (stamps[page] === 0) pages[state.pages++] = page;
    stamps[page] = value;
  };

  function leavePage(left: number): void {
    if (left < state.enteredAt) stamp(state.codePage, ((left + 1) << 1) + 1025);
    state.enteredAt = left;
  }

  function replay(): void {
    const count = state.pages;
    // Mostly there are a few, which an insertion sort does fastest.
    if (count > 32) pages.subarray(0, count).sort((a, b) => stamps[b] - stamps[a]);
    for (let next = 1; next < count; next++) {
      const page = pages[next];
      let at = next;
      for (; at > 0 && stamps[pages[at - 1]] < stamps[page]; at--) pages[at] = pages[at - 1];
      pages[at] = page;
    }
    for (let at = 0; at < count; at++) {
      mmu.tlb.lookUp(mmu.asid, pages[at]);
      stamps[pages[at]] = 0;
    }
    state.pages = 0;
  }

  return {
    beginSlice(budget) {
      state.enteredAt = budget;
    },
    enterPage({ base }, left) {
      leavePage(left);
      state.codePage = base >>> 12;
    },
    notePage: (address, left) => stamp(address >>> 12, (left << 1) + 1024),
    catchUp() {
      replay();
      mmu.tlb.lookUp(mmu.asid, state.codePage);
    },
    endSlice(left) {
      leavePage(left);
      replay();
    },
  };
}
