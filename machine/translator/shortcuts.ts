// A mirror of the TLB for translated code: for each kind of access, a table with a word for every virtual page.
// A word leads to the frame exactly while that access would hit, be allowed, and change nothing.
// With a VIVT cache the tables mirror the translations that the cache keeps, and the TLB lies behind the cache.

import type { Memory } from '../memory.ts';
import { TO_FETCH, TO_LOAD, TO_STORE, type Mmu } from '../mmu/mmu.ts';
import { NO_PAGE, type Slot } from '../mmu/tlb-set.ts';
import type { TlbWatcher } from '../mmu/tlb.ts';

const PAGES = 1 << 20;
export const SIGN = 1 << 31;

/** The physical address, or a negative number if there is no shortcut. */
export const throughShortcut = (table: Int32Array, address: number): number => address ^ table[address >>> 12];

const emptyTable = (): Int32Array => new Int32Array(PAGES).fill(SIGN, 0, PAGES / 2);

interface Editor {
  /** For a page whose entry has just entered the TLB. */
  show(page: number, entry: number): void;
  hide(page: number): void;
  isInTlb(page: number): boolean;
  isWatched(page: number): boolean;
  /** The physical address of an access that only a watchpoint elsewhere on its page has held up. Otherwise negative. */
  pastWatch(address: number, size: number, isStore: boolean): number;
}

/** A closure that uses nothing from outside it, for the reason given in miss-burst.ts. */
function editorOf(
  { fetch, load, store, watched }: Shortcuts,
  { holdsCode }: Memory,
  { dirtyBit, watchers }: Mmu,
): Editor {
  const [toFetch, toLoad, toStore] = [TO_FETCH, TO_LOAD, TO_LOAD | TO_STORE | dirtyBit];
  /** The word that turns every address of the page negative. */
  const noShortcut = (page: number): number => ~(page << 12) & (1 << 31);
  /** Makes a watched page's shortcut fail, and marks it for `pastWatch`. */
  const disguise = SIGN | 2;
  const isWatched = (page: number): boolean => watched[page & 1023] !== 0;
  return {
    isWatched,
    pastWatch(address, size, isStore) {
      const word = (isStore ? store : load)[address >>> 12];
      const isPlain = (word & 2) !== 0 && (address & (size - 1)) === 0 && !watchers.cover(address, size);
      return isPlain ? address ^ word ^ disguise : -1;
    },
    show(page, entry) {
      const shortcut = (page ^ (entry >>> 10)) << 12;
      if ((entry & toFetch) === toFetch) fetch[page] = shortcut;
      const forData = isWatched(page) ? shortcut ^ disguise : shortcut;
      // A low bit tells a page that may not be read from one that is not there.
      load[page] = (entry & toLoad) === toLoad ? forData : noShortcut(page) | 1;
      if ((entry & toStore) === toStore && holdsCode[entry >>> 10] === 0) store[page] = forData;
    },
    hide(page) {
      const none = noShortcut(page);
      if (fetch[page] !== none) fetch[page] = none;
      load[page] = none;
      store[page] = none;
    },
    isInTlb: (page) => load[page] !== noShortcut(page),
  };
}

export class Shortcuts implements TlbWatcher {
  readonly fetch = emptyTable();
  readonly load = emptyTable();
  /** Leaves out frames that hold code, so that the translator sees every store to them. Good for loads too. */
  readonly store = emptyTable();
  /** By the low bits of a page's number: 1 if its loads and stores have to be compared with the watchpoints. */
  readonly watched = new Uint8Array(1024);
  readonly editor: Editor;
  /** The address space that the tables show. */
  private asid = 0;
  /** Brings the TLB up to date, if the tables have run ahead of it. */
  beforeUsingTlb: () => void = () => {};

  constructor(
    memory: Memory,
    private readonly mmu: Mmu,
  ) {
    this.editor = editorOf(this, memory, mmu);
    mmu.nearest.watcher = this;
    mmu.onAsidChange = () => this.showActiveSpace();
    mmu.watchers.onNewRanges = () => this.markWatched();
    this.markWatched();
  }

  filled(slot: Slot): void {
    if (slot.page !== NO_PAGE && slot.serves(this.asid)) this.update(slot, true);
  }

  emptied(slot: Slot): void {
    if (slot.page !== NO_PAGE && slot.serves(this.asid)) this.update(slot, false);
  }

  /** For when `frame` starts or stops holding code. */
  reconsider(frame: number): void {
    this.beforeUsingTlb();
    for (const slot of this.mmu.nearest.slots) {
      const offset = frame - (slot.entry >>> 10);
      if (slot.page !== NO_PAGE && offset >= 0 && offset < slot.span) this.refresh(slot.page + offset);
    }
  }

  private markWatched(): void {
    const { watched } = this;
    watched.fill(0);
    for (const { start, end } of this.mmu.watchers.ranges) {
      const pages = Math.min(watched.length, ((end - 1) >>> 12) - (start >>> 12) + 1);
      for (let i = 0; i < pages; i++) watched[((start >>> 12) + i) % watched.length] = 1;
    }
    this.showActiveSpace();
  }

  private showActiveSpace(): void {
    const { nearest: tlb, asid } = this.mmu;
    const before = this.asid;
    this.asid = asid;
    for (const slot of tlb.slots) if (slot.page !== NO_PAGE && slot.serves(before)) this.update(slot, false);
    for (const slot of tlb.slots) this.filled(slot);
  }

  private update({ page, entry, span }: Slot, isThere: boolean): void {
    // Only beside a megapage can two entries have a page in common.
    if (span > 1 || this.mmu.nearest.megapages > 0) for (let i = 0; i < span; i++) this.refresh(page + i);
    else if (isThere) this.editor.show(page, entry);
    else this.editor.hide(page);
  }

  private refresh(page: number): void {
    const slot = this.mmu.nearest.find(this.asid, page);
    this.editor.hide(page);
    if (slot !== undefined) this.editor.show(page, slot.entryFor(page));
  }
}
