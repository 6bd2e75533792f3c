// The kernel's duty to the TLB: give each page table an address-space id, and flush what has gone stale.

import type { Mmu, PageNumber } from '../../machine/hardware.ts';
import type { Pid } from '../process/process.ts';
import type { PageTable } from './page-table.ts';

export class Tlb {
  /** The page table whose entries the TLB may hold under each id. */
  private readonly holders: (PageTable | undefined)[];

  constructor(private readonly mmu: Mmu) {
    this.holders = new Array(mmu.asids).fill(undefined);
  }

  /** An id that changes hands is flushed. On hardware with only one id, that is a flush on every switch. */
  activate(pid: Pid, table: PageTable): void {
    const asid = this.asidFor(pid);
    if (this.holders[asid] && this.holders[asid] !== table) this.mmu.flushAsid(asid);
    this.holders[asid] = table;
    this.mmu.activate(table.root, asid);
  }

  flushPage(pid: Pid, table: PageTable, page: PageNumber): void {
    const asid = this.asidFor(pid);
    if (this.holders[asid] === table) this.mmu.flushPage(asid, page);
  }

  private asidFor(pid: Pid): number {
    return pid % this.mmu.asids;
  }
}
