// The refill handler for a TLB that software loads. It does the work of the hardware's page-table walker.

import { type Access, type Mmu, type PageNumber, Pte } from '../../machine/hardware.ts';
import type { Announce } from '../events.ts';
import type { Mapper } from './mapper.ts';

const RIGHT_FOR: Record<Access, number> = { fetch: Pte.EXECUTE, load: Pte.READ, store: Pte.WRITE };

export class TlbRefill {
  constructor(
    private readonly mmu: Mmu,
    private readonly announce: Announce,
  ) {}

  /** Serves a TLB miss, and never sleeps. Returns false if the page table forbids the access, which is a page fault. */
  refill({ pid, table }: Mapper, pageNumber: PageNumber, access: Access): boolean {
    const entry = table.get(pageNumber);
    const needed = Pte.VALID | Pte.USER | RIGHT_FOR[access];
    if ((entry & needed) !== needed) return false;

    const marked = entry | Pte.USED | (access === 'store' ? Pte.DIRTY : 0);
    if (marked !== entry) table.set(pageNumber, marked);
    this.mmu.loadEntry(pageNumber, marked, false);
    this.announce({ type: 'tlb-refill', pid, pageNumber });
    return true;
  }
}
