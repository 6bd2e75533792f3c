// The kernel has two duties to the TLB. It gives each page table an address-space id, and it flushes stale entries.

import type { Mmu, PageNumber } from '../../machine/hardware.ts';
import type { Pid } from '../process/process.ts';
import type { PageTable } from './page-table.ts';

export class Tlb {
  /** For each id, the page table whose entries the TLB may hold under that id. */
  private readonly holders: (PageTable | undefined)[];

  constructor(private readonly mmu: Mmu) {
    this.holders = new Array(mmu.asids).fill(undefined);
  }

  /**
   * Makes the MMU use the table. Its id is flushed first if another table had that id. On hardware with only one id,
   * every switch therefore flushes the TLB.
   */
  activate(pid: Pid, table: PageTable): void {
    const asid = this.asidFor(pid);
    if (this.holders[asid] && this.holders[asid] !== table) this.mmu.flushAsid(asid);
    this.holders[asid] = table;
    this.mmu.activate(table.root, asid);
  }

  /** Removes the page's entry from the TLB. Call it after every change to an existing page-table entry. */
  flushPage(pid: Pid, table: PageTable, page: PageNumber): void {
    const asid = this.asidFor(pid);
    if (this.holders[asid] === table) this.mmu.flushPage(asid, page);
  }

  private asidFor(pid: Pid): number {
    return pid % this.mmu.asids;
  }
}
