// Feeds the tally from translated code: a stamp and a count for each load and store, and the fetches in bulk.

import { TIME_PER_INSTRUCTION } from '../events.ts';
import { keyOf, TIME_OF_DATA, type ReferenceTally } from '../mmu/reference-tally.ts';
import type { Tracker } from './tracker.ts';

export interface FrameTracker extends Tracker {
  /** `left` is the slice's budget before this instruction. */
  noteFrame(physical: number, isStore: 0 | 1, left: number): void;
}

export function frameTracker(tally: ReferenceTally): FrameTracker {
  const { last, times } = tally;
  const [perInstruction, ofData] = [TIME_PER_INSTRUCTION, TIME_OF_DATA];
  /** `endTime` is when the budget would reach 0. Fetches have been counted until it was `counted`. */
  const state = { endTime: 0, counted: 0, codeKey: 0 };
  const timeAt = (left: number): number => (state.endTime - (left << 2)) | 0;

  function countFetches(left: number): void {
    const { counted, codeKey } = state;
    if (left < counted) tally.add(codeKey, timeAt(counted), timeAt(left + 1), counted - left);
    state.counted = left;
  }

  function noteNewKey(key: number, left: number): void {
    countFetches(left - 1);
    tally.add(key, timeAt(left) + ofData, timeAt(left) + ofData, 1);
  }

  return {
    beginSlice(budget) {
      state.endTime = (tally.now + perInstruction * budget) | 0;
      state.counted = budget;
    },
    enterPage({ frame }, left) {
      countFetches(left);
      state.codeKey = keyOf(frame, false);
      tally.add(state.codeKey, timeAt(left), timeAt(left), 0);
    },
    noteFrame(physical, isStore, left) {
      const key = ((physical >> 12) << 1) | isStore;
      if (last[key] === 0) return noteNewKey(key, left);
      last[key] = timeAt(left) + ofData;
      times[key]++;
    },
    endSlice: countFetches,
  };
}
