// The system calls with which a program looks at paging, or steers it.

import { type Hardware, PAGE_SIZE } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { Process } from '../process/process.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { pageNumbersIn, type PageRange, pageRange, pagesTouching, type VirtualMemory } from '../vm/interface.ts';
import { alignedRange, invalidUnless, mappedRange } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';

const Sync = { ASYNC: 1, INVALIDATE: 2, SYNC: 4 };
const Advice = { NORMAL: 0, RANDOM: 1, SEQUENTIAL: 2, WILL_NEED: 3, DONT_NEED: 4, FREE: 8, PAGE_OUT: 21 };
/** Hints about merging, huge pages, core dumps and coldness, which a kernel is free to ignore. */
const IGNORED_ADVICE = [12, 13, 14, 15, 16, 17, 20];

/** Unlike the other calls, mlock takes an address in the middle of a page. */
const lockRange = (process: Process, address: number, length: number): PageRange =>
  mappedRange(process, length === 0 ? pageRange(0, 0) : pagesTouching(address, length));

export class PagingCalls implements CallGroup {
  constructor(
    private readonly user: UserMemory,
    private readonly vm: VirtualMemory,
    private readonly hardware: Hardware,
  ) {}

  *msync(process: Process, address: number, length: number, flags: number): Sleeps {
    invalidUnless(
      (flags & ~(Sync.ASYNC | Sync.INVALIDATE | Sync.SYNC)) === 0 && !(flags & Sync.ASYNC && flags & Sync.SYNC),
    );
    const range = mappedRange(process, alignedRange(address, length));
    if (this.vm.sync) yield* this.vm.sync(process, range, (flags & Sync.SYNC) !== 0);
  }

  madvise(process: Process, address: number, length: number, advice: number): void {
    const { space } = process;
    invalidUnless(Object.values(Advice).includes(advice) || IGNORED_ADVICE.includes(advice));
    const range = mappedRange(process, alignedRange(address, length));
    const regions = space.regions.within(range);
    switch (advice) {
      case Advice.NORMAL:
        return this.vm.advise?.(process, range, 'normal');
      case Advice.RANDOM:
        return this.vm.advise?.(process, range, 'random');
      case Advice.SEQUENTIAL:
        return this.vm.advise?.(process, range, 'sequential');
      case Advice.WILL_NEED:
        return this.vm.advise?.(process, range, 'will-need');
      case Advice.FREE:
      case Advice.DONT_NEED:
        invalidUnless(regions.every((region) => !region.locked && !(advice === Advice.FREE && region.object)));
        return space.discardPages(range);
      case Advice.PAGE_OUT:
        invalidUnless(regions.every((region) => !region.locked));
        this.vm.advise?.(process, range, 'page-out');
    }
  }

  mlock(process: Process, address: number, length: number): Sleeps {
    if (!this.vm.lock) throw new SystemError('EPERM');
    return this.vm.lock(process, lockRange(process, address, length));
  }

  munlock(process: Process, address: number, length: number): void {
    const range = lockRange(process, address, length);
    this.vm.unlock?.(process, range);
  }

  /** A byte for each page: 1 if it is resident. */
  mincore(process: Process, address: number, length: number, result: number): Sleeps {
    const { inspector } = this.vm;
    if (!inspector) throw new SystemError('ENOSYS');
    const pages = pageNumbersIn(mappedRange(process, alignedRange(address, length)));
    const bytes = Uint8Array.from(pages, (page) => (inspector.page(process.space, page)?.state === 'resident' ? 1 : 0));
    return this.user.write(process, result, bytes);
  }

  /** As `struct sysinfo`, in pages, with zeros for what is not about memory. */
  sysinfo(process: Process, result: number): Sleeps {
    const { memory, disk } = this.hardware;
    const { freeFrames, swapSlotsInUse } = this.vm.count();
    const sizes = [memory.userFrames, freeFrames, 0, 0, disk.swapBlocks, disk.swapBlocks - swapSlotsInUse];
    return this.user.writeWords(process, result, [0, 0, 0, 0, ...sizes, 0, 0, 0, PAGE_SIZE, 0, 0]);
  }
}
