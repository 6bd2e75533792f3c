// Frames in order of a rank that changes, lowest first: a binary heap that knows where each frame is.

import type { Frame } from '../../machine/hardware.ts';

interface Entry {
  readonly frame: Frame;
  rank: number;
  tieBreak: number;
  index: number;
}

const precedes = (a: Entry, b: Entry): boolean => (a.rank === b.rank ? a.tieBreak < b.tieBreak : a.rank < b.rank);

export class Ranking {
  private readonly heap: Entry[] = [];
  private readonly entries = new Map<Frame, Entry>();

  /** Adds `frame`, or gives it a new rank. */
  set(frame: Frame, rank: number, tieBreak: number): void {
    let entry = this.entries.get(frame);
    if (!entry) {
      entry = { frame, rank, tieBreak, index: this.heap.length };
      this.entries.set(frame, entry);
      this.heap.push(entry);
    }
    entry.rank = rank;
    entry.tieBreak = tieBreak;
    this.settle(entry);
  }

  delete(frame: Frame): void {
    const entry = this.entries.get(frame);
    if (!entry) return;
    const last = this.heap.at(-1)!;
    this.swap(entry, last);
    this.heap.pop();
    this.entries.delete(frame);
    if (last !== entry) this.settle(last);
  }

  /** Removes and returns the lowest frame that `accepts` allows. */
  takeLowest(accepts: (frame: Frame) => boolean): Frame | undefined {
    const refused: Entry[] = [];
    let taken: Frame | undefined;
    while (taken === undefined && this.heap.length > 0) {
      const lowest = this.heap[0];
      if (accepts(lowest.frame)) taken = lowest.frame;
      else refused.push(lowest);
      this.delete(lowest.frame);
    }
    for (const { frame, rank, tieBreak } of refused) this.set(frame, rank, tieBreak);
    return taken;
  }

  /** Moves an entry up or down until it is after its parent and before its children. */
  private settle(entry: Entry): void {
    const { heap } = this;
    while (entry.index > 0 && precedes(entry, heap[(entry.index - 1) >> 1])) {
      this.swap(entry, heap[(entry.index - 1) >> 1]);
    }
    for (let left = 2 * entry.index + 1; left < heap.length; left = 2 * entry.index + 1) {
      const child = left + 1 < heap.length && precedes(heap[left + 1], heap[left]) ? heap[left + 1] : heap[left];
      if (!precedes(child, entry)) return;
      this.swap(entry, child);
    }
  }

  private swap(a: Entry, b: Entry): void {
    const { index } = a;
    a.index = b.index;
    b.index = index;
    this.heap[a.index] = a;
    this.heap[b.index] = b;
  }
}
