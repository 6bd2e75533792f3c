// An address space has regions that say what may be at each address, the private pages that it owns, and a page table.
// Nothing here sleeps.

import { type Access, type Mmu, type PageNumber, Pte } from '../../machine/hardware.ts';
import type { FaultGate } from './fault-gate.ts';
import type * as api from './interface.ts';
import { type PageRange, pageRange, STACK_LIMIT, USER_END } from './layout.ts';
import { LOCKED, type Mapper } from './mapper.ts';
import type { MemoryObject } from './memory-object.ts';
import type { Page } from './page.ts';
import type { PageStore } from './page-store.ts';
import { COPY_ON_WRITE } from './page-table.ts';
import { allows, indexInObject, type Region, sizeOf } from './region.ts';
import { RegionList } from './region-list.ts';

export class AddressSpace implements api.AddressSpace {
  readonly regions = new RegionList<MemoryObject>();
  /** The pages of private regions that have been touched, in memory or not. A fork shares them. */
  readonly privatePages = new Map<PageNumber, Page>();
  /** The total size of the regions, in pages. */
  size = 0;
  /** The bounds of the heap, as byte addresses. brk moves the end. */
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

  /** Returns the page at `pageNumber`, in memory or not. Unlike `pageAt`, it never makes a page. */
  existingPage(region: Region<MemoryObject>, pageNumber: PageNumber): Page | undefined {
    return this.privatePages.get(pageNumber) ?? region.object?.existingPage(indexInObject(region, pageNumber));
  }

  /** Returns the page at `pageNumber`, and makes it on the first touch. Returns undefined beyond the end of a file. */
  pageAt(region: Region<MemoryObject>, pageNumber: PageNumber): Page | undefined {
    const own = this.privatePages.get(pageNumber);
    if (own) return own;
    if (region.object) return region.object.pageAt(indexInObject(region, pageNumber));
    const page = this.newPrivatePage(pageNumber);
    this.privatePages.set(pageNumber, page);
    return page;
  }

  /** Makes a page of zeros for `pageNumber`, but does not put it in the address space. */
  newPrivatePage(pageNumber: PageNumber): Page {
    return this.pages.create('swap', this.privatePages, pageNumber);
  }

  /** Puts a new private page at `pageNumber`, and unmaps and releases the old page. The new page is not mapped. */
  replacePage(pageNumber: PageNumber, page: Page): void {
    this.mapper.unmap(pageNumber);
    this.releasePrivatePage(pageNumber);
    this.privatePages.set(pageNumber, page);
  }

  /** Whether a write needs a copy first, because another process or a file would otherwise see it. */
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

  /** Updates the rights of the entries in the range, after a change to their regions or their pages' owners. */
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

  /** Extends the stack down to `pageNumber` and returns it. Returns undefined if the stack may not grow there. */
  growStack(pageNumber: PageNumber): Region<MemoryObject> | undefined {
    const above = this.regions.atOrAbove(pageNumber);
    if (above?.name !== 'stack' || pageNumber < STACK_LIMIT) return undefined;
    const growth = pageRange(pageNumber, above.start);
    this.addRegion({ ...above, ...growth, locked: above.locked && sizeOf(growth) <= this.gate.lockable });
    return this.regions.at(pageNumber);
  }

  /** Adds a region, whose range must be free. No page is made until the first fault. */
  addRegion(region: Region<MemoryObject>): void {
    this.regions.insert(region);
    this.size += sizeOf(region);
    region.object?.retain(sizeOf(region));
    if (region.locked) this.gate.countLocked(sizeOf(region));
  }

  /** Removes the regions in the range, and releases their pages. */
  removeRange(range: PageRange): void {
    this.discardPages(range);
    for (const piece of this.regions.remove(range)) this.letGo(piece);
  }

  /** Changes the regions in the range, but not the page table. `refreshRights` does that. */
  changeRange(range: PageRange, traits: Partial<Pick<Region, 'protection' | 'advice' | 'locked'>>): void {
    for (const piece of this.regions.remove(range)) {
      this.addRegion({ ...piece, ...traits });
      this.letGo(piece);
    }
  }

  /** Releases the pages in the range, but keeps its regions. The next touch finds zeros, or the object's page. */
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

  /** Releases every page and frees the page table. */
  destroy(): void {
    for (const region of this.regions.within(pageRange(0, USER_END))) this.removeRange(region);
    this.mapper.table.free();
  }

  /** Returns the rights and the kernel's own flags that an entry for the page should have. */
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
