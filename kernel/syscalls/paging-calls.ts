// The system calls with which a program looks at paging, or steers it.

import { addressOf, PAGE_SIZE, type PageNumber } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { AddressSpace } from '../vm/address-space.ts';
import type { BlockPool } from '../vm/block-pool.ts';
import type { CoreMap } from '../vm/core-map.ts';
import type { Eviction } from '../vm/eviction.ts';
import type { FaultHandler } from '../vm/fault.ts';
import type { FaultGate } from '../vm/fault-gate.ts';
import { type PageRange, pageRange, pagesTouching } from '../vm/layout.ts';
import { BadAccess } from '../vm/legal-access.ts';
import type { Page } from '../vm/page.ts';
import type { PageIn } from '../vm/page-in.ts';
import { allows, type Region, sizeOf } from '../vm/region.ts';
import type { UserMemory } from '../vm/user-memory.ts';
import type { WriteBack } from '../vm/write-back.ts';
import { alignedRange, invalidUnless, mappedRange } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';

const Sync = { ASYNC: 1, INVALIDATE: 2, SYNC: 4 };
const Advice = { NORMAL: 0, RANDOM: 1, SEQUENTIAL: 2, WILL_NEED: 3, DONT_NEED: 4, FREE: 8, PAGE_OUT: 21 };
/** Hints about merging, huge pages, core dumps and coldness, which a kernel is free to ignore. */
const IGNORED_ADVICE = [12, 13, 14, 15, 16, 17, 20];

function* pageNumbersIn({ start, end }: PageRange): Generator<PageNumber> {
  for (let page = start; page < end; page++) yield page;
}

function existingPages(space: AddressSpace, regions: readonly Region[]): Page[] {
  return regions.flatMap((region) => [...pageNumbersIn(region)].flatMap((at) => space.existingPage(region, at) ?? []));
}

/** Unlike the other calls, mlock takes an address in the middle of a page. */
const lockRange = (process: Process, address: number, length: number): PageRange =>
  mappedRange(process, length === 0 ? pageRange(0, 0) : pagesTouching(address, length));

export class PagingCalls implements CallGroup {
  constructor(
    private readonly user: UserMemory,
    private readonly faults: FaultHandler,
    private readonly gate: FaultGate,
    private readonly pageIn: PageIn,
    private readonly eviction: Eviction,
    private readonly writeBack: WriteBack,
    private readonly coreMap: CoreMap,
    private readonly swap: BlockPool,
  ) {}

  *msync(process: Process, address: number, length: number, flags: number): Sleeps {
    const { space } = process;
    invalidUnless(
      (flags & ~(Sync.ASYNC | Sync.INVALIDATE | Sync.SYNC)) === 0 && !(flags & Sync.ASYNC && flags & Sync.SYNC),
    );
    const regions = space.regions.within(mappedRange(process, alignedRange(address, length)));
    const pages = existingPages(
      space,
      regions.filter((region) => region.shared && region.object?.area === 'file'),
    );
    if (flags & Sync.SYNC) yield* this.writeBack.synchronise(pages);
    else for (const page of pages) this.writeBack.clean(page);
  }

  madvise(process: Process, address: number, length: number, advice: number): void {
    const { space } = process;
    invalidUnless(Object.values(Advice).includes(advice) || IGNORED_ADVICE.includes(advice));
    const range = mappedRange(process, alignedRange(address, length));
    const regions = space.regions.within(range);
    switch (advice) {
      case Advice.NORMAL:
        return space.changeRange(range, { advice: 'normal' });
      case Advice.RANDOM:
        return space.changeRange(range, { advice: 'random' });
      case Advice.SEQUENTIAL:
        return space.changeRange(range, { advice: 'sequential' });
      case Advice.WILL_NEED:
        return this.pageIn.prefetch(process, existingPages(space, regions), { guessing: true });
      case Advice.FREE:
      case Advice.DONT_NEED:
        invalidUnless(regions.every((region) => !region.locked && !(advice === Advice.FREE && region.object)));
        return space.discardPages(range);
      case Advice.PAGE_OUT:
        invalidUnless(regions.every((region) => !region.locked));
        for (const page of existingPages(space, regions)) this.eviction.evictPage(page, 'madvise');
    }
  }

  /** Fails with ENOMEM if that would leave too few frames for the rest of the system to run in. */
  *mlock(process: Process, address: number, length: number): Sleeps {
    const { space } = process;
    const range = lockRange(process, address, length);
    const unlocked = space.regions.within(range).filter((region) => !region.locked);
    if (unlocked.reduce((pages, region) => pages + sizeOf(region), 0) > this.gate.lockable) {
      throw new SystemError('ENOMEM');
    }
    space.changeRange(range, { locked: true });
    for (const region of space.regions.within(range).filter((region) => allows(region, 'load'))) {
      for (const pageNumber of pageNumbersIn(region)) yield* this.lockPage(process, region, pageNumber);
    }
  }

  munlock(process: Process, address: number, length: number): void {
    const range = lockRange(process, address, length);
    process.space.changeRange(range, { locked: false });
    process.space.refreshRights(range);
  }

  /** A byte for each page: 1 if it is resident. */
  *mincore(process: Process, address: number, length: number, result: number): Sleeps {
    const { space } = process;
    const range = mappedRange(process, alignedRange(address, length));
    const bytes = new Uint8Array(sizeOf(range));
    for (const region of space.regions.within(range)) {
      for (const at of pageNumbersIn(region)) {
        if (space.existingPage(region, at)?.state === 'resident') bytes[at - address / PAGE_SIZE] = 1;
      }
    }
    yield* this.user.write(process, result, bytes);
  }

  /** As `struct sysinfo`, in pages, with zeros for what is not about memory. */
  sysinfo(process: Process, result: number): Sleeps {
    const { coreMap, swap } = this;
    const sizes = [coreMap.frames, coreMap.free, 0, 0, swap.size, swap.free];
    return this.user.writeWords(process, result, [0, 0, 0, 0, ...sizes, 0, 0, 0, PAGE_SIZE, 0, 0]);
  }

  /** A private page that may be written gets its copy now, so that it never faults again. */
  private *lockPage(process: Process, region: Region, pageNumber: PageNumber): Sleeps {
    const { space } = process;
    const access = allows(region, 'store') && !region.shared ? 'store' : 'load';
    // Passing the gate waits out the faults that were let in before the frames were set aside.
    yield* this.gate.enter(process);
    try {
      const mapped = space.mapper.entryFor(pageNumber) !== 0 && space.mapper.pageAt(pageNumber);
      if (mapped && !(access === 'store' && space.mustCopy(region, pageNumber, mapped))) {
        space.refreshRights(pageRange(pageNumber, pageNumber + 1));
      } else {
        yield* this.faults.handle(process, addressOf(pageNumber), access);
      }
    } catch (error) {
      throw error instanceof BadAccess ? new SystemError('ENOMEM') : error;
    } finally {
      this.gate.leave(process);
    }
  }
}
