// The trap page holds the kernel's entry code, and is mapped at the top of every address space. Each trap fetches it
// through the TLB. This shows what a global entry saves on a switch. It also shows why a TLB that software loads must
// lock the entry of its own refill handler.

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

  /** Maps the trap page in a new page table. If that throws ENOMEM, the table is freed. */
  mapInto(table: PageTable): void {
    try {
      table.set(TRAP_PAGE, this.entry);
    } catch (error) {
      table.free();
      throw error;
    }
  }
}
