// LRU's faults and writes for every size of memory, from one pass (Mattson's stack algorithm).
// Imagine the pages stacked by last use. With n frames memory holds the top n, so a reference at depth d misses in
// every memory smaller than d. Its page was evicted from just those, and written by those in which it was dirty.

import { isWrite } from '../trace/batch.ts';
import { atLeast, placeIn, type References, total } from './references.ts';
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

/** One process's counts, by place in the list of sizes. */
interface Tally {
  references: number;
  /** The hits that need at least that size. */
  readonly hits: Float64Array;
  /** How many more writes there are than with the size before. */
  readonly writeSteps: Float64Array;
}

/** No two processes may share a page. */
export class LruCurve {
  private readonly stack = new RecencyStack();
  private readonly tallies: Tally[] = [];
  private pageCount = 0;
  /** By page: the place of the smallest size with which it is dirty just now. */
  private dirtyFrom = new Int32Array(0);
  private owners = new Int32Array(0);

  /** `sizes` rise. */
  constructor(private readonly sizes: readonly number[]) {}

  run({ pages, kinds, processes }: References): void {
    for (let i = 0; i < pages.length; i++) {
      const page = pages[i];
      const isNew = page === this.pageCount;
      if (isNew) this.addPage(processes ? processes[i] : 0);
      const tally = this.tallies[this.owners[page]];
      tally.references++;
      if (!isNew) tally.hits[this.countWrites(page)]++;
      if (isWrite(kinds[i])) this.dirtyFrom[page] = 0;
      this.stack.moveToTop(page);
    }
  }

  /** For each size. Call it only when the trace has ended. */
  counts(): Counts[] {
    for (let page = 0; page < this.pageCount; page++) this.countWrites(page);
    let faults = this.tallies.map(({ references }) => references);
    let writes = this.tallies.map(() => 0);
    return this.sizes.map((size, at) => {
      faults = this.tallies.map(({ hits }, process) => faults[process] - hits[at]);
      writes = this.tallies.map(({ writeSteps }, process) => writes[process] + writeSteps[at]);
      return { faults, writes, evictions: total(faults) - Math.min(size, this.pageCount), softFaults: 0 };
    });
  }

  /** Counts the writes of the sizes that have evicted `page`, and returns the place of the smallest that has not. */
  private countWrites(page: number): number {
    const holding = placeIn(this.sizes, this.stack.depthOf(page));
    if (this.dirtyFrom[page] < holding) {
      const { writeSteps } = this.tallies[this.owners[page]];
      writeSteps[this.dirtyFrom[page]]++;
      writeSteps[holding]--;
      this.dirtyFrom[page] = holding;
    }
    return holding;
  }

  private addPage(process: number): void {
    const places = this.sizes.length + 1;
    this.tallies[process] ??= { references: 0, hits: new Float64Array(places), writeSteps: new Float64Array(places) };
    this.dirtyFrom = atLeast(this.dirtyFrom, this.pageCount + 1);
    this.owners = atLeast(this.owners, this.pageCount + 1);
    this.owners[this.pageCount] = process;
    this.dirtyFrom[this.pageCount++] = NOWHERE;
  }
}
