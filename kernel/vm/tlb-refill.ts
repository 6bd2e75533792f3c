// The refill handler for a software-loaded TLB. It does what the hardware's walker otherwise would.

import { type Access, type Mmu, type PageNumber, Pte } from '../../machine/hardware.ts';
import type { Announce } from '../events.ts';
import type { Mapper } from './mapper.ts';

const RIGHT_FOR: Record<Access, number> = { fetch: Pte.EXECUTE, load: Pte.READ, store: Pte.WRITE };

export class TlbRefill {
  constructor(
    private readonly mmu: Mmu,
    private readonly announce: Announce,
  ) {}

  /** False if the page table does not allow the access either, which makes this a page fault. */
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
