// A mirror of the TLB for translated code: for each kind of access, a table with a word for every virtual page.
// A word is set exactly while that access would hit, be allowed, and change nothing.

import type { Memory } from '../memory.ts';
import { TO_FETCH, TO_LOAD, TO_STORE, type Mmu } from '../mmu/mmu.ts';
import { NONE, type TlbWatcher } from '../mmu/tlb.ts';

const PAGES = 1 << 20;
export const SIGN = 1 << 31;

/** The physical address, or a negative number if the table holds 0. So the tables need no initial filling. */
export const throughShortcut = (table: Int32Array, address: number): number => (address | SIGN) ^ table[address >>> 12];

export class Shortcuts implements TlbWatcher {
  readonly fetch = new Int32Array(PAGES);
  readonly load = new Int32Array(PAGES);
  /** Leaves out frames that hold code, so that the translator sees every store to them. */
  readonly store = new Int32Array(PAGES);
  /** The page that each slot of the TLB has set in the tables. */
  private readonly mirrored: Int32Array;

  constructor(
    private readonly memory: Memory,
    private readonly mmu: Mmu,
  ) {
    this.mirrored = mmu.tlb.pages.slice();
    mmu.tlb.watcher = this;
    mmu.onAsidChange = () => this.mirrorAll();
  }

  filled(slot: number): void {
    const { tlb, asid, dirtyBit } = this.mmu;
    const page = tlb.pages[slot];
    if (page === NONE || !tlb.serves(slot, asid)) return;
    const entry = tlb.entries[slot];
    const frame = entry >>> 10;
    const shortcut = ((page << 12) | SIGN) ^ (frame << 12);
    const toStore = TO_STORE | dirtyBit;
    this.mirrored[slot] = page;
    if ((entry & TO_FETCH) === TO_FETCH) this.fetch[page] = shortcut;
    if ((entry & TO_LOAD) === TO_LOAD) this.load[page] = shortcut;
    if ((entry & toStore) === toStore && this.memory.holdsCode[frame] === 0) this.store[page] = shortcut;
  }

  emptied(slot: number): void {
    const page = this.mirrored[slot];
    if (page === NONE) return;
    this.mirrored[slot] = NONE;
    this.fetch[page] = this.load[page] = this.store[page] = 0;
  }

  /** For when `frame` starts or stops holding code. */
  reconsider(frame: number): void {
    const { entries } = this.mmu.tlb;
    for (let slot = 0; slot < entries.length; slot++) {
      if (entries[slot] >>> 10 !== frame) continue;
      this.emptied(slot);
      this.filled(slot);
    }
  }

  private mirrorAll(): void {
    for (let slot = 0; slot < this.mirrored.length; slot++) this.emptied(slot);
    for (let slot = 0; slot < this.mirrored.length; slot++) this.filled(slot);
  }
}
