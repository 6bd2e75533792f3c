// An Sv32 page table. It lies in physical memory, where the MMU walks it. Nothing here sleeps.
//
//   virtual address:  | 10 bits: index in the root | 10 bits: index in a leaf table | 12 bits: offset |

import {
  ENTRIES_PER_TABLE,
  type Frame,
  frameOf,
  makeEntry,
  type PageNumber,
  type PhysicalMemory,
  Pte,
} from '../../machine/hardware.ts';
import type { KernelPool } from './kernel-pool.ts';

/** The hardware leaves this bit to the kernel. It means that the page must be copied before it is written. */
export const COPY_ON_WRITE = 1 << 8;

const rootIndex = (page: PageNumber): number => page >>> 10;
const leafIndex = (page: PageNumber): number => page & (ENTRIES_PER_TABLE - 1);

export class PageTable {
  readonly root: Frame;
  private readonly leafTables: Frame[] = [];

  constructor(
    private readonly memory: PhysicalMemory,
    private readonly pool: KernelPool,
  ) {
    this.root = pool.allocate();
  }

  /** Returns the page's entry, or 0 if it has none. An entry that is not valid may still name a frame. */
  get(page: PageNumber): number {
    const table = this.leafTableFor(page);
    return table === undefined ? 0 : this.memory.readWord(table, leafIndex(page));
  }

  /** Writes the page's entry. Makes a missing leaf table, which may throw ENOMEM. The caller must flush the TLB. */
  set(page: PageNumber, entry: number): void {
    const table = this.leafTableFor(page) ?? this.addLeafTable(page);
    this.memory.writeWord(table, leafIndex(page), entry);
  }

  /** Returns the pages from `start` to just below `end` that have an entry, in rising order. */
  pagesIn(start: PageNumber, end: PageNumber): PageNumber[] {
    const found: PageNumber[] = [];
    for (let page = start; page < end;) {
      const table = this.leafTableFor(page);
      // A missing leaf table is passed in one step.
      const stop = Math.min(end, (rootIndex(page) + 1) * ENTRIES_PER_TABLE) as PageNumber;
      for (; table !== undefined && page < stop; page++) {
        if (this.memory.readWord(table, leafIndex(page)) !== 0) found.push(page);
      }
      page = stop;
    }
    return found;
  }

  /** Gives the frames of the tables back to the pool. The pages that they map are not freed. */
  free(): void {
    for (const frame of [...this.leafTables, this.root]) this.pool.free(frame);
  }

  private leafTableFor(page: PageNumber): Frame | undefined {
    const entry = this.memory.readWord(this.root, rootIndex(page));
    return entry & Pte.VALID ? frameOf(entry) : undefined;
  }

  private addLeafTable(page: PageNumber): Frame {
    const table = this.pool.allocate();
    this.leafTables.push(table);
    // Valid with no rights means "a pointer to the next level".
    this.memory.writeWord(this.root, rootIndex(page), makeEntry(table, Pte.VALID));
    return table;
  }
}
