// Implements ../rare-calls.ts, where the methods are described: mremap, fsync and the rarer kinds of madvise.

import type { PageNumber } from '../../machine/hardware.ts';
import type { ForkAdvice, RareCalls } from '../rare-calls.ts';
import { SystemError } from '../errno.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { AddressSpace } from './address-space.ts';
import type { BackingStore } from './backing-store.ts';
import { pageNumbersIn, type PageRange, pageRange } from './layout.ts';
import { LOCKED } from './mapper.ts';
import type { MemoryObject } from './memory-object.ts';
import type { Region } from './region.ts';
import type { ReverseMap } from './reverse-map.ts';
import type { WriteBack } from './write-back.ts';

const ALL_FLAGS = 0x3ff;

export class RareCallHandler implements RareCalls {
  constructor(
    private readonly reverseMap: ReverseMap,
    private readonly backingStore: BackingStore,
    private readonly writeBack: WriteBack,
  ) {}

  syncObject(object: MemoryObject): Sleeps {
    return this.writeBack.synchronise(object.existingPages);
  }

  /** No contents are copied. Each page is only recorded under its new page number. */
  move({ privatePages, mapper }: AddressSpace, from: PageRange, to: PageNumber): void {
    const moved = (pageNumber: PageNumber): PageNumber => (pageNumber - from.start + to) as PageNumber;
    for (const pageNumber of pageNumbersIn(from)) {
      const page = privatePages.get(pageNumber);
      if (page) privatePages.set(moved(pageNumber), page);
      privatePages.delete(pageNumber);
    }
    try {
      for (const pageNumber of mapper.table.pagesIn(from.start, from.end)) {
        mapper.map(moved(pageNumber), mapper.pageAt(pageNumber), mapper.entryFor(pageNumber) & ALL_FLAGS & ~LOCKED);
      }
    } catch (error) {
      // There is no frame for a page table. Later faults will make the remaining entries.
      if (!(error instanceof SystemError)) throw error;
    }
  }

  /** Eviction takes a clean page with no block to be all zeros, and drops it. A store makes the page dirty again. */
  freeLazily(space: AddressSpace, range: PageRange): void {
    for (const pageNumber of pageNumbersIn(range)) {
      const page = space.privatePages.get(pageNumber);
      if (page?.state === 'resident' && page.owners === 1 && !page.inTransit) {
        this.reverseMap.markClean(page);
        this.backingStore.releaseBlock(page);
      } else if (page) {
        space.discardPages(pageRange(pageNumber, pageNumber + 1));
      }
    }
  }

  punchHole(object: MemoryObject, first: number, end: number): void {
    object.discard(first, end);
  }

  markForFork(space: AddressSpace, range: PageRange, advice: ForkAdvice): void {
    const traits: Partial<Region> = advice;
    space.changeRange(range, traits);
  }
}
