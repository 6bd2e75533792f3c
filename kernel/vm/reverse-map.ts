// The reverse map leads from a frame to every page-table entry that points at the frame. Eviction must remove all these
// entries. A page is used or dirty if any one of them says so. Nothing here sleeps.

import { type Frame, type Mmu, type PageNumber, Pte } from '../../machine/hardware.ts';
import { panic } from '../panic.ts';
import type { Mapper } from './mapper.ts';
import type { Page } from './page.ts';

/** Names one page-table entry, by its page table and its page number. */
export interface Mapping {
  readonly mapper: Mapper;
  readonly pageNumber: PageNumber;
}

const NONE: readonly Mapping[] = [];

export class ReverseMap {
  private readonly mappings: (Mapping[] | undefined)[];
  // Without a use bit, a page that is "not used" is made invalid, so that its next use faults and the handler sets the
  // bit. Without a dirty bit, a page that is "not dirty" is made read-only in the same way.
  private readonly clearedWithUse: number;
  private readonly clearedWithDirty: number;

  constructor(frames: number, mmu: Mmu) {
    this.mappings = new Array(frames).fill(undefined);
    this.clearedWithUse = mmu.hasUseBit ? Pte.USED : Pte.USED | Pte.VALID;
    this.clearedWithDirty = mmu.hasDirtyBit ? Pte.DIRTY : Pte.DIRTY | Pte.WRITE;
  }

  /** Returns the entries that point at the frame, valid or not. */
  mappingsOf(frame: Frame): readonly Mapping[] {
    return this.mappings[frame] ?? NONE;
  }

  /** Records an entry that the mapper has just made. */
  add(frame: Frame, mapper: Mapper, pageNumber: PageNumber): void {
    (this.mappings[frame] ??= []).push({ mapper, pageNumber });
  }

  /** Forgets an entry that the mapper has just removed. The entry must have been added. */
  remove(frame: Frame, mapper: Mapper, pageNumber: PageNumber): void {
    const mappings = this.mappings[frame] ?? [];
    let index = mappings.length - 1;
    while (index >= 0 && !(mappings[index].mapper === mapper && mappings[index].pageNumber === pageNumber)) index--;
    if (index < 0) panic(`the reverse map of frame ${frame} lacks page ${pageNumber} of process ${mapper.pid}`, frame);
    mappings[index] = mappings[mappings.length - 1];
    mappings.pop();
  }

  /** Removes every entry for a page that has a frame. After this, no process can reach the page without a fault. */
  unmapAll(page: Page): void {
    const mappings = this.mappingsOf(page.heldFrame);
    for (let index = mappings.length - 1; index >= 0; index--) mappings[index].mapper.unmap(mappings[index].pageNumber);
  }

  /** Whether the page has been used since its use bit was last cleared. The page must have a frame. */
  isUsed(page: Page): boolean {
    return page.used || this.anyEntryHas(page, Pte.USED);
  }

  /** Whether the page has been written since it was last marked clean. The page must have a frame. */
  isDirty(page: Page): boolean {
    return page.dirty || this.anyEntryHas(page, Pte.DIRTY);
  }

  /** Moves the use bits from the entries to the page, so that the entries can record the next use. */
  gatherUseBits(page: Page): void {
    if (this.clearInEntries(page, this.clearedWithUse) & Pte.USED) page.markUsed();
  }

  /** Marks the page as clean. The next write to it makes it dirty again. */
  markClean(page: Page): void {
    this.clearInEntries(page, this.clearedWithDirty);
    page.dirty = false;
  }

  /** Makes the next access through any of the page's entries fault. The entries keep their frame. */
  invalidate(page: Page): void {
    this.clearInEntries(page, Pte.VALID);
  }

  private anyEntryHas(page: Page, flag: number): boolean {
    for (const { mapper, pageNumber } of this.mappingsOf(page.heldFrame)) {
      if (mapper.entryFor(pageNumber) & flag) return true;
    }
    return false;
  }

  /** Clears the flags in every entry. Returns the flags among them that any entry had. */
  private clearInEntries(page: Page, flags: number): number {
    let had = 0;
    for (const { mapper, pageNumber } of this.mappingsOf(page.heldFrame)) had |= mapper.clearFlags(pageNumber, flags);
    return had;
  }
}
