// A memory object has pages that belong to no single address space. It is a file, or anonymous memory that processes
// share. The pages of files that are in memory are the page cache. Nothing here sleeps.

import type { Area } from '../events.ts';
import type * as api from './interface.ts';
import { pagesFor } from './layout.ts';
import type { Page } from './page.ts';
import type { PageStore } from './page-store.ts';

export class MemoryObject implements api.MemoryObject {
  private readonly pages = new Map<number, Page>();
  /** Each page of a region that maps the object is a reference. So are each open file and the file's name. */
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

  /** Returns the page at `index`, if it has ever been asked for or lies on the disk. */
  existingPage(index: number): Page | undefined {
    return this.pages.get(index);
  }

  /** Returns the page at `index`, and makes it if necessary. Returns undefined beyond the end of the object. */
  pageAt(index: number): Page | undefined {
    let page = this.pages.get(index);
    if (!page && index < pagesFor(this.bytes)) {
      page = this.store.create(this.area, this.pages, index);
      this.pages.set(index, page);
    }
    return page;
  }

  /** Sets the size. Pages beyond the new end are freed, and unmapped from every address space. */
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

  /** Adds references, which keep the object alive. */
  retain(count: number = 1): void {
    this.references += count;
  }

  /** Removes references. When none is left, the object's pages are freed. */
  release(count: number = 1): void {
    this.references -= count;
    if (this.references > 0) return;
    this.resize(0);
    this.onFreed?.();
  }
}
