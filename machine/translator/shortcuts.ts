// A mirror of the TLB for translated code: for each kind of access, a table with a word for every virtual page.
// A word leads to the frame exactly while that access would hit, be allowed, and change nothing.

import type { Memory } from '../memory.ts';
import { TO_FETCH, TO_LOAD, TO_STORE, type Mmu } from '../mmu/mmu.ts';
import { NO_PAGE, type Slot } from '../mmu/tlb-set.ts';
import type { TlbWatcher } from '../mmu/tlb.ts';

const PAGES = 1 << 20;
export const SIGN = 1 << 31;

/** The physical address, or a negative number if there is no shortcut. */
export const throughShortcut = (table: Int32Array, address: number): number => address ^ table[address >>> 12];

/** The word that turns every address of the page negative. */
const noShortcut = (page: number): number => ~(page << 12) & SIGN;
const emptyTable = (): Int32Array => new Int32Array(PAGES).fill(SIGN, 0, PAGES / 2);

export class Shortcuts implements TlbWatcher {
  readonly fetch = emptyTable();
  readonly load = emptyTable();
  /** Leaves out frames that hold code, so that the translator sees every store to them. */
  readonly store = emptyTable();
  /** The address space that the tables show. */
  private asid = 0;

  constructor(
    private readonly memory: Memory,
    private readonly mmu: Mmu,
  ) {
    mmu.tlb.watcher = this;
    mmu.onAsidChange = () => this.showActiveSpace();
    this.showActiveSpace();
  }

  filled(slot: Slot): void {
    const { page, entry } = slot;
    if (page === NO_PAGE || !slot.serves(this.asid)) return;
    const frame = entry >>> 10;
    const shortcut = (page ^ frame) << 12;
    const toStore = TO_STORE | this.mmu.dirtyBit;
    if ((entry & TO_FETCH) === TO_FETCH) this.fetch[page] = shortcut;
    if ((entry & TO_LOAD) === TO_LOAD) this.load[page] = shortcut;
    if ((entry & toStore) === toStore && this.memory.holdsCode[frame] === 0) this.store[page] = shortcut;
  }

  emptied(slot: Slot): void {
    const { page, entry } = slot;
    if (page === NO_PAGE || !slot.serves(this.asid)) return;
    if ((entry & TO_FETCH) === TO_FETCH) this.fetch[page] = noShortcut(page);
    this.load[page] = this.store[page] = noShortcut(page);
  }

  /** For when `frame` starts or stops holding code. */
  reconsider(frame: number): void {
    for (const slot of this.mmu.tlb.slots) {
      if (slot.entry >>> 10 !== frame) continue;
      this.emptied(slot);
      this.filled(slot);
    }
  }

  private showActiveSpace(): void {
    const { tlb, asid } = this.mmu;
    for (const slot of tlb.slots) this.emptied(slot);
    this.asid = asid;
    for (const slot of tlb.slots) this.filled(slot);
  }
}
