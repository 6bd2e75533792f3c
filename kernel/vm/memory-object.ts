// Pages that belong to no one address space: a file, or anonymous memory that processes share.
// Those pages of files that happen to be in memory are the page cache.

import type { Area } from '../events.ts';
import type * as seam from './interface.ts';
import { pagesFor } from './layout.ts';
import type { Page } from './page.ts';
import type { PageStore } from './page-store.ts';

export class MemoryObject implements seam.MemoryObject {
  private readonly pages = new Map<number, Page>();
  /** One for each page of a region that maps it, each open file, and its name in the file store. */
  private references = 0;

  constructor(
    readonly name: string,
    readonly area: Area,
    private bytes: number,
    private readonly store: PageStore,
    private readonly onFreed?: () => void,
  ) {}

  get size(): number {
    return this.bytes;
  }

  get pageCount(): number {
    return this.pages.size;
  }

  get existingPages(): Page[] {
    return [...this.pages.values()];
  }

  /** The page at `index`, if it has ever been asked for or lies on the disk. */
  existingPage(index: number): Page | undefined {
    return this.pages.get(index);
  }

  /** The page at `index`, or undefined beyond the end. */
  pageAt(index: number): Page | undefined {
    let page = this.pages.get(index);
    if (!page && index < pagesFor(this.bytes)) {
      page = this.store.create(this.area, this.pages, index);
      this.pages.set(index, page);
    }
    return page;
  }

  /** Pages beyond the new end are freed, and vanish from every address space that maps them. */
  resize(bytes: number): void {
    const shrinks = bytes < this.bytes;
    this.bytes = bytes;
    if (shrinks) this.discard(pagesFor(bytes), Infinity);
  }

  /** Frees the pages from index `first` to just below `end`. */
  discard(first: number, end: number): void {
    for (const [index, page] of this.pages) {
      if (index < first || index >= end) continue;
      this.pages.delete(index);
      this.store.release(page);
    }
  }

  retain(count: number = 1): void {
    this.references += count;
  }

  release(count: number = 1): void {
    this.references -= count;
    if (this.references > 0) return;
    this.resize(0);
    this.onFreed?.();
  }
}
