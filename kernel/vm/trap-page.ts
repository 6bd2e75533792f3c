// The kernel's entry code, mapped at the top of every address space. Each trap fetches it through the TLB, which shows
// what a global entry saves on a switch, and why a software-loaded TLB must lock the entry of its own refill handler.

import { addressOf, type Hardware, makeEntry, Pte } from '../../machine/hardware.ts';
import type { KernelOptions } from '../options.ts';
import type { KernelPool } from './kernel-pool.ts';
import { TRAP_PAGE } from './layout.ts';
import type { PageTable } from './page-table.ts';

export class TrapPage {
  private readonly entry: number;

  constructor({ cpu, mmu }: Hardware, pool: KernelPool, kind: Exclude<KernelOptions['trapPage'], 'none'>) {
    const flags = Pte.VALID | Pte.READ | Pte.EXECUTE | Pte.USED | (kind === 'private' ? 0 : Pte.GLOBAL);
    this.entry = makeEntry(pool.allocate(), flags);
    cpu.setTrapVector(addressOf(TRAP_PAGE));
    if (kind === 'locked') mmu.loadEntry(TRAP_PAGE, this.entry, true);
  }

  /** For a new page table, which is freed again if there is no frame for the mapping. */
  mapInto(table: PageTable): void {
    try {
      table.set(TRAP_PAGE, this.entry);
    } catch (error) {
      table.free();
      throw error;
    }
  }
}
