// Guesses which pages will be wanted next, so that they can share the disk request of a fault. Nothing here sleeps.

import type { PageNumber } from '../../machine/hardware.ts';
import type { AddressSpace } from './address-space.ts';
import type { MemoryObject } from './memory-object.ts';
import type { Page } from './page.ts';
import type { Region } from './region.ts';

/** A program may walk through several arrays at once, and fault on its code in between. */
const FAULTS_REMEMBERED = 8;
/** A region under MADV_SEQUENTIAL reads this many pages ahead, even if read-ahead is otherwise off. */
const ADVISED_WINDOW = 8;
const NONE: readonly Page[] = [];

export class ReadAhead {
  private readonly recentFaults = new WeakMap<AddressSpace, PageNumber[]>();

  constructor(
    private readonly window: number,
    private readonly frames: number,
  ) {}

  /** Records a fault, and returns the pages that should be read along with it. */
  after(space: AddressSpace, region: Region<MemoryObject>, pageNumber: PageNumber): readonly Page[] {
    let count = 0;
    if (region.advice === 'sequential') count = Math.max(this.window, ADVISED_WINDOW);
    else if (region.advice === 'normal' && this.window > 0 && this.isSequential(space, pageNumber)) count = this.window;
    if (count === 0) return NONE;
    count = Math.min(count, region.end - 1 - pageNumber);
    return this.gather(count, (step) => space.existingPage(region, (pageNumber + step) as PageNumber));
  }

  /** Returns the pages to read along with a page that `read` wants. A `read` is always taken to be sequential. */
  afterInFile(file: MemoryObject, index: number): readonly Page[] {
    return this.gather(this.window, (step) => file.existingPage(index + step));
  }

  private isSequential(space: AddressSpace, pageNumber: PageNumber): boolean {
    const recent = this.recentFaults.get(space) ?? [];
    this.recentFaults.set(space, [pageNumber, ...recent.slice(0, FAULTS_REMEMBERED - 1)]);
    return recent.includes((pageNumber - 1) as PageNumber);
  }

  /** A guess may not take more than a quarter of memory. */
  private gather(count: number, pageAhead: (step: number) => Page | undefined): Page[] {
    const length = Math.min(count, Math.floor(this.frames / 4));
    return Array.from({ length }, (_, index) => pageAhead(index + 1)).filter((page) => page !== undefined);
  }
}
