// The reverse map leads from a frame to every page-table entry that points at it.
// Eviction must remove them all, and a frame is used or dirty if any one of them says so.

import { type Frame, type Mmu, type PageNumber, Pte } from '../../machine/hardware.ts';
import { panic } from '../panic.ts';
import type { Mapper } from './mapper.ts';
import type { Page } from './page.ts';

/** One page-table entry: whose it is, and for which page number. */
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

  mappingsOf(frame: Frame): readonly Mapping[] {
    return this.mappings[frame] ?? NONE;
  }

  add(frame: Frame, mapper: Mapper, pageNumber: PageNumber): void {
    (this.mappings[frame] ??= []).push({ mapper, pageNumber });
  }

  remove(frame: Frame, mapper: Mapper, pageNumber: PageNumber): void {
    const mappings = this.mappings[frame] ?? [];
    let index = mappings.length - 1;
    while (index >= 0 && !(mappings[index].mapper === mapper && mappings[index].pageNumber === pageNumber)) index--;
    if (index < 0) panic(`the reverse map of frame ${frame} lacks page ${pageNumber} of process ${mapper.pid}`, frame);
    mappings[index] = mappings[mappings.length - 1];
    mappings.pop();
  }

  /** After this no process can reach the page without a fault. */
  unmapAll(page: Page): void {
    const mappings = this.mappingsOf(page.heldFrame);
    for (let index = mappings.length - 1; index >= 0; index--) mappings[index].mapper.unmap(mappings[index].pageNumber);
  }

  isUsed(page: Page): boolean {
    return page.used || this.anyEntryHas(page, Pte.USED);
  }

  isDirty(page: Page): boolean {
    return page.dirty || this.anyEntryHas(page, Pte.DIRTY);
  }

  /** Moves the entries' use bits to the page, so that they can tell of the next use. */
  gatherUseBits(page: Page): void {
    if (this.clearInEntries(page, this.clearedWithUse) & Pte.USED) page.markUsed();
  }

  markClean(page: Page): void {
    this.clearInEntries(page, this.clearedWithDirty);
    page.dirty = false;
  }

  /** The entries keep their frame, but the next access through any of them faults. */
  invalidate(page: Page): void {
    this.clearInEntries(page, Pte.VALID);
  }

  private anyEntryHas(page: Page, flag: number): boolean {
    for (const { mapper, pageNumber } of this.mappingsOf(page.heldFrame)) {
      if (mapper.entryFor(pageNumber) & flag) return true;
    }
    return false;
  }

  /** Returns those of the flags that any entry had. */
  private clearInEntries(page: Page, flags: number): number {
    let had = 0;
    for (const { mapper, pageNumber } of this.mappingsOf(page.heldFrame)) had |= mapper.clearFlags(pageNumber, flags);
    return had;
  }
}
