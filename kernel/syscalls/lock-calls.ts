// The system calls that keep pages in memory, and that ask which pages are there.

import { SystemError, Unsupported } from '../errno.ts';
import type { Process } from '../process/process.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import {
  allows,
  pageNumbersIn,
  type PageRange,
  pageRange,
  pagesTouching,
  type VirtualMemory,
} from '../vm/interface.ts';
import { alignedRange, invalidUnless, mappedRange } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';

const LockAll = { CURRENT: 1, FUTURE: 2, ON_FAULT: 4 };

/** Unlike the other calls, mlock takes an address in the middle of a page. */
const lockRange = (process: Process, address: number, length: number): PageRange =>
  mappedRange(process, length === 0 ? pageRange(0, 0) : pagesTouching(address, length));

/** False if no more may be locked. It is no failure that some of the pages lie beyond the end of their file. */
export function* tryToLock(vm: VirtualMemory, process: Process, range: PageRange): Sleeps<boolean> {
  try {
    if (vm.lock) yield* vm.lock(process, range);
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
  }
  return process.space.regions.at(range.start)!.locked;
}

export class LockCalls implements CallGroup {
  constructor(
    private readonly user: UserMemory,
    private readonly vm: VirtualMemory,
  ) {}

  *mlock(process: Process, address: number, length: number): Sleeps {
    if (!this.vm.lock) throw new SystemError('EPERM');
    const range = lockRange(process, address, length);
    yield* this.vm.lock(process, range);
    // As on Linux, pages with no rights cannot be brought in, but their region stays locked.
    if (process.space.regions.within(range).some((region) => !allows(region, 'load'))) throw new SystemError('ENOMEM');
  }

  munlock(process: Process, address: number, length: number): void {
    const range = lockRange(process, address, length);
    this.vm.unlock?.(process, range);
  }

  *mlockall(process: Process, flags: number): Sleeps {
    if (flags & LockAll.ON_FAULT) throw new Unsupported('EINVAL', 'MCL_ONFAULT');
    invalidUnless(flags > 0 && flags <= (LockAll.CURRENT | LockAll.FUTURE));
    if (!this.vm.lock) throw new SystemError('EPERM');
    const unlocked = flags & LockAll.CURRENT ? process.space.regions.all.filter(({ locked }) => !locked) : [];
    for (const region of unlocked) {
      if (yield* tryToLock(this.vm, process, region)) continue;
      for (const other of unlocked) this.vm.unlock?.(process, other);
      throw new SystemError('ENOMEM');
    }
    process.locksNewRegions = (flags & LockAll.FUTURE) !== 0;
  }

  munlockall(process: Process): void {
    process.locksNewRegions = false;
    for (const region of process.space.regions.all.filter(({ locked }) => locked)) this.vm.unlock?.(process, region);
  }

  /** A byte for each page: 1 if it is resident. */
  mincore(process: Process, address: number, length: number, result: number): Sleeps {
    const { inspector } = this.vm;
    if (!inspector) throw new SystemError('ENOSYS');
    const pages = pageNumbersIn(mappedRange(process, alignedRange(address, length)));
    const bytes = Uint8Array.from(pages, (page) => (inspector.page(process.space, page)?.state === 'resident' ? 1 : 0));
    return this.user.write(process, result, bytes);
  }
}
