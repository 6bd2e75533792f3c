// LRU's faults and writes for every size of memory, from one pass (Mattson's stack algorithm).
// Imagine the pages stacked by last use. With n frames memory holds the top n, so a reference at depth d misses in
// every memory smaller than d. Its page was evicted from just those, and written by those in which it was dirty.

import { isWrite } from '../trace/batch.ts';
import { atLeast, type References } from './references.ts';
import type { Counts } from './simulator.ts';

const NOWHERE = 2 ** 31 - 1;

/** The stack. Each use takes the next slot, and a Fenwick tree counts the slots that are still a page's latest. */
class RecencyStack {
  private size = 0;
  private slotOf = new Int32Array(0);
  private pageIn = new Int32Array(0);
  private tree = new Int32Array(0);
  private nextSlot = 1;

  /** Pages are numbered in order of first use, so the stack holds just those below `size`. The top has depth 1. */
  depthOf(page: number): number {
    let below = 0;
    for (let slot = this.slotOf[page] - 1; slot > 0; slot -= slot & -slot) below += this.tree[slot];
    return this.size - below;
  }

  moveToTop(page: number): void {
    if (this.nextSlot >= this.tree.length) this.compact();
    if (page < this.size) this.count(this.slotOf[page], -1);
    else this.slotOf = atLeast(this.slotOf, ++this.size);
    this.place(page);
  }

  private place(page: number): void {
    this.slotOf[page] = this.nextSlot;
    this.pageIn[this.nextSlot] = page;
    this.count(this.nextSlot++, 1);
  }

  private count(from: number, change: number): void {
    const { tree } = this;
    for (let slot = from; slot < tree.length; slot += slot & -slot) tree[slot] += change;
  }

  /** Drops the stale slots, so that memory follows the number of pages and not the length of the trace. */
  private compact(): void {
    const pages = this.pageIn.filter((page, slot) => slot > 0 && this.slotOf[page] === slot);
    this.pageIn = new Int32Array(4 * this.size + 1024);
    this.tree = new Int32Array(this.pageIn.length);
    this.nextSlot = 1;
    for (const page of pages) this.place(page);
  }
}

export class LruCurve {
  private readonly stack = new RecencyStack();
  private pageCount = 0;
  private references = 0;
  private hitsAtDepth = new Float64Array(0);
  /** By number of frames: how many more writes there are than with one frame fewer. */
  private writeSteps = new Float64Array(0);
  /** By page: the fewest frames with which it is dirty just now. */
  private dirtyFrom = new Int32Array(0);

  run({ pages, kinds }: References): void {
    this.references += pages.length;
    for (let i = 0; i < pages.length; i++) {
      const page = pages[i];
      if (page === this.pageCount) {
        this.addPage();
      } else {
        const depth = this.stack.depthOf(page);
        this.hitsAtDepth[depth]++;
        this.countWrites(this.writeSteps, page, depth);
        this.dirtyFrom[page] = Math.max(this.dirtyFrom[page], depth);
      }
      if (isWrite(kinds[i])) this.dirtyFrom[page] = 1;
      this.stack.moveToTop(page);
    }
  }

  /** `frameCounts` rise. */
  countsAt(frameCounts: readonly number[]): Counts[] {
    const writeSteps = this.writeSteps.slice();
    for (let page = 0; page < this.pageCount; page++) this.countWrites(writeSteps, page, this.stack.depthOf(page));
    let [depth, faults, writes] = [0, this.references, 0];
    return frameCounts.map((frames) => {
      while (depth < Math.min(frames, this.pageCount)) {
        faults -= this.hitsAtDepth[++depth];
        writes += writeSteps[depth];
      }
      return { faults, writes, evictions: faults - depth, softFaults: 0 };
    });
  }

  private countWrites(steps: Float64Array, page: number, depth: number): void {
    if (this.dirtyFrom[page] >= depth) return;
    steps[this.dirtyFrom[page]]++;
    steps[depth]--;
  }

  private addPage(): void {
    const length = this.pageCount + 2;
    this.hitsAtDepth = atLeast(this.hitsAtDepth, length);
    this.writeSteps = atLeast(this.writeSteps, length);
    this.dirtyFrom = atLeast(this.dirtyFrom, length);
    this.dirtyFrom[this.pageCount++] = NOWHERE;
  }
}
