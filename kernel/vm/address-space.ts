// An address space: the regions that say what may be there, the private pages that it owns, and its page table.

import { type Access, type Mmu, type PageNumber, Pte } from '../../machine/hardware.ts';
import type { FaultGate } from './fault-gate.ts';
import type * as seam from './interface.ts';
import { type PageRange, pageRange, STACK_LIMIT, USER_END } from './layout.ts';
import { LOCKED, type Mapper } from './mapper.ts';
import type { MemoryObject } from './memory-object.ts';
import type { Page } from './page.ts';
import type { PageStore } from './page-store.ts';
import { COPY_ON_WRITE } from './page-table.ts';
import { allows, indexInObject, type Region, sizeOf } from './region.ts';
import { RegionList } from './region-list.ts';

export class AddressSpace implements seam.AddressSpace {
  readonly regions = new RegionList<MemoryObject>();
  /** The pages of private regions that have been touched, in memory or not. A fork shares them. */
  readonly privatePages = new Map<PageNumber, Page>();
  /** In pages, over all regions. */
  size = 0;
  /** In bytes; brk moves the end. */
  heap = { start: 0, end: 0 };

  constructor(
    readonly mapper: Mapper,
    private readonly pages: PageStore,
    private readonly gate: FaultGate,
    private readonly mmu: Mmu,
  ) {}

  get resident(): number {
    return this.mapper.resident;
  }

  get peakResident(): number {
    return this.mapper.peakResident;
  }

  /** The page that is at `pageNumber`, if there has ever been one. */
  existingPage(region: Region<MemoryObject>, pageNumber: PageNumber): Page | undefined {
    return this.privatePages.get(pageNumber) ?? region.object?.existingPage(indexInObject(region, pageNumber));
  }

  /** The page that belongs at `pageNumber`, made on first touch. Undefined beyond the end of a mapped file. */
  pageAt(region: Region<MemoryObject>, pageNumber: PageNumber): Page | undefined {
    const own = this.privatePages.get(pageNumber);
    if (own) return own;
    if (region.object) return region.object.pageAt(indexInObject(region, pageNumber));
    const page = this.newPrivatePage(pageNumber);
    this.privatePages.set(pageNumber, page);
    return page;
  }

  newPrivatePage(pageNumber: PageNumber): Page {
    return this.pages.create('swap', this.privatePages, pageNumber);
  }

  /** Puts a new page in the place of whatever was at `pageNumber`. */
  replacePage(pageNumber: PageNumber, page: Page): void {
    this.mapper.unmap(pageNumber);
    this.releasePrivatePage(pageNumber);
    this.privatePages.set(pageNumber, page);
  }

  /** Whether a write to the page would be seen by somebody who must not see it: a relative, or the file. */
  mustCopy(region: Region, pageNumber: PageNumber, page: Page): boolean {
    return !region.shared && (page.owners > 1 || this.privatePages.get(pageNumber) !== page);
  }

  /** Enters a resident page in the page table, after a fault of kind `access`. */
  map(region: Region, pageNumber: PageNumber, page: Page, access: Access): void {
    // The fault itself tells us what a missing hardware bit would have.
    if (!this.mmu.hasDirtyBit && access === 'store') page.dirty = true;
    const used = this.mmu.hasUseBit ? 0 : Pte.USED;
    this.mapper.map(pageNumber, page, Pte.VALID | used | this.rightsFor(region, pageNumber, page));
  }

  /** Brings the rights of the entries in the range into line with their regions and their pages' owners. */
  refreshRights(range: PageRange): void {
    for (const region of this.regions.within(range)) {
      for (const pageNumber of this.mapper.table.pagesIn(region.start, region.end)) {
        const page = this.mapper.pageAt(pageNumber);
        // Sv32 has no way to say "valid, with no rights".
        if (!allows(region, 'load')) this.mapper.unmap(pageNumber);
        else this.mapper.protect(pageNumber, page, this.rightsFor(region, pageNumber, page));
      }
    }
  }

  /** Extends the stack down to `pageNumber`, if that is within its limit and no other region is in the way. */
  growStack(pageNumber: PageNumber): Region<MemoryObject> | undefined {
    const above = this.regions.atOrAbove(pageNumber);
    if (above?.name !== 'stack' || pageNumber < STACK_LIMIT) return undefined;
    const growth = pageRange(pageNumber, above.start);
    this.addRegion({ ...above, ...growth, locked: above.locked && sizeOf(growth) <= this.gate.lockable });
    return this.regions.at(pageNumber);
  }

  /** Its range must be free. No page is touched: that waits for the first fault. */
  addRegion(region: Region<MemoryObject>): void {
    this.regions.insert(region);
    this.size += sizeOf(region);
    region.object?.retain(sizeOf(region));
    if (region.locked) this.gate.countLocked(sizeOf(region));
  }

  removeRange(range: PageRange): void {
    this.discardPages(range);
    for (const piece of this.regions.remove(range)) this.letGo(piece);
  }

  /** Changes the traits of the regions in the range. The page table is the caller's to refresh. */
  changeRange(range: PageRange, traits: Partial<Pick<Region, 'protection' | 'advice' | 'locked'>>): void {
    for (const piece of this.regions.remove(range)) {
      this.addRegion({ ...piece, ...traits });
      this.letGo(piece);
    }
  }

  /** Empties the range but keeps its regions: the next touch finds zeros, or the object's page. */
  discardPages({ start, end }: PageRange): void {
    for (const pageNumber of this.mapper.table.pagesIn(start, end)) this.mapper.unmap(pageNumber);
    if (end - start <= this.privatePages.size) {
      for (let pageNumber = start; pageNumber < end; pageNumber++) this.releasePrivatePage(pageNumber);
    } else {
      for (const pageNumber of this.privatePages.keys()) {
        if (pageNumber >= start && pageNumber < end) this.releasePrivatePage(pageNumber);
      }
    }
  }

  destroy(): void {
    for (const region of this.regions.within(pageRange(0, USER_END))) this.removeRange(region);
    this.mapper.table.free();
  }

  private rightsFor(region: Region, pageNumber: PageNumber, page: Page): number {
    let rights = Pte.USER | Pte.READ;
    if (allows(region, 'fetch')) rights |= Pte.EXECUTE;
    if (region.locked) rights |= LOCKED;
    if (!allows(region, 'store')) return rights;
    if (this.mustCopy(region, pageNumber, page)) return rights | COPY_ON_WRITE;
    // Without a dirty bit, a clean page stays read-only so that its first write is noticed.
    return this.mmu.hasDirtyBit || page.dirty ? rights | Pte.WRITE : rights;
  }

  private releasePrivatePage(pageNumber: PageNumber): void {
    const page = this.privatePages.get(pageNumber);
    if (!page) return;
    this.privatePages.delete(pageNumber);
    this.pages.release(page);
  }

  private letGo(piece: Region<MemoryObject>): void {
    this.size -= sizeOf(piece);
    piece.object?.release(sizeOf(piece));
    if (piece.locked) this.gate.countLocked(-sizeOf(piece));
  }
}
