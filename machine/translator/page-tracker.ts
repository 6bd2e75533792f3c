// Keeps an LRU TLB in order for translated code. A hit only stamps its page; the TLB catches up before it is next used.

import type { Mmu } from '../mmu/mmu.ts';
import { sortByStamp, stampOfData, stampOfFetch } from '../stamps.ts';
import type { Tracker } from './tracker.ts';

export interface PageTracker extends Tracker {
  /** By page. A burst of misses clears those of the pages that it evicts. */
  readonly stamps: Int32Array;
  /** `left` is the slice's budget before this instruction. */
  notePage(address: number, left: number): void;
  /** For the middle of an instruction, whose fetch has been the latest use. */
  catchUp(): void;
}

export function pageTracker(mmu: Mmu): PageTracker {
  const stamps = new Int32Array(1 << 20);
  const pages = new Int32Array(1 << 20);
  const ofData = stampOfData;
  const state = { pages: 0, codePage: 0, enteredAt: 0 };

  const stamp = (page: number, value: number): void => {
    if (stamps[page] === 0) pages[state.pages++] = page;
    stamps[page] = value;
  };

  function leavePage(left: number): void {
    if (left < state.enteredAt) stamp(state.codePage, stampOfFetch(left + 1));
    state.enteredAt = left;
  }

  function replay(): void {
    let count = 0;
    for (let at = 0; at < state.pages; at++) if (stamps[pages[at]] !== 0) pages[count++] = pages[at];
    sortByStamp(pages, count, stamps);
    for (let at = 0; at < count; at++) {
      mmu.tlb.lookUp(mmu.asid, pages[at]);
      stamps[pages[at]] = 0;
    }
    state.pages = 0;
  }

  return {
    stamps,
    beginSlice(budget) {
      state.enteredAt = budget;
    },
    enterPage({ base }, left) {
      leavePage(left);
      state.codePage = base >>> 12;
    },
    notePage: (address, left) => stamp(address >>> 12, ofData(left)),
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
