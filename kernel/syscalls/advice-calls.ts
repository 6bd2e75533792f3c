// msync and madvise: a program says what is to become of some of its pages.

import { PAGE_SIZE } from '../../machine/hardware.ts';
import type { RareCalls } from '../rare-calls.ts';
import { SystemError, Unsupported } from '../errno.ts';
import type { FileStore } from '../files/file-store.ts';
import type { Process } from '../process/process.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { type AddressSpace, allows, indexInObject, type Region, type VirtualMemory } from '../vm/interface.ts';
import { alignedRange, invalidUnless, mappedRange } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';

const Sync = { ASYNC: 1, INVALIDATE: 2, SYNC: 4 };
// prettier-ignore
const Advice = {
  NORMAL: 0, RANDOM: 1, SEQUENTIAL: 2, WILL_NEED: 3, DONT_NEED: 4, FREE: 8, REMOVE: 9, DONT_FORK: 10, DO_FORK: 11,
  WIPE_ON_FORK: 18, KEEP_ON_FORK: 19, PAGE_OUT: 21, POPULATE_READ: 22, POPULATE_WRITE: 23,
};
/** Hints about merging, huge pages, core dumps and coldness, which a kernel is free to ignore. */
const IGNORED_ADVICE = [12, 13, 14, 15, 16, 17, 20];

/** Takes from a new child what its parent has asked that it should not get. */
export function followForkAdvice(parent: AddressSpace, child: AddressSpace): void {
  for (const region of parent.regions.all) {
    if (region.leftOutOfFork) child.removeRange(region);
    else if (region.wipedByFork) child.discardPages(region);
  }
}

export class AdviceCalls implements CallGroup {
  constructor(
    private readonly user: UserMemory,
    private readonly vm: VirtualMemory,
    private readonly files: FileStore,
  ) {}

  *msync(process: Process, address: number, length: number, flags: number): Sleeps {
    invalidUnless(
      (flags & ~(Sync.ASYNC | Sync.INVALIDATE | Sync.SYNC)) === 0 && !(flags & Sync.ASYNC && flags & Sync.SYNC),
    );
    const range = mappedRange(process, alignedRange(address, length));
    if (flags & Sync.INVALIDATE && process.space.regions.within(range).some(({ locked }) => locked))
      throw new SystemError('EBUSY');
    if (this.vm.sync) yield* this.vm.sync(process, range, (flags & Sync.SYNC) !== 0);
  }

  *madvise(process: Process, address: number, length: number, advice: number): Sleeps {
    const { space } = process;
    invalidUnless(Object.values(Advice).includes(advice) || IGNORED_ADVICE.includes(advice));
    invalidUnless(address + length <= 2 ** 32 - PAGE_SIZE);
    const range = mappedRange(process, alignedRange(address, length));
    const regions = space.regions.within(range);
    const isUnlocked = regions.every(({ locked }) => !locked);
    const isAnonymous = regions.every(({ object }) => !object);
    switch (advice) {
      case Advice.NORMAL:
        return this.vm.advise?.(process, range, 'normal');
      case Advice.RANDOM:
        return this.vm.advise?.(process, range, 'random');
      case Advice.SEQUENTIAL:
        return this.vm.advise?.(process, range, 'sequential');
      case Advice.WILL_NEED:
        return this.vm.advise?.(process, range, 'will-need');
      case Advice.PAGE_OUT:
        invalidUnless(isUnlocked);
        return this.vm.advise?.(process, range, 'page-out');
      case Advice.DONT_NEED:
        invalidUnless(isUnlocked);
        return space.discardPages(range);
      case Advice.FREE:
        invalidUnless(isUnlocked && isAnonymous);
        return this.vm.rareCalls ? this.vm.rareCalls.freeLazily(space, range) : space.discardPages(range);
      case Advice.REMOVE:
        invalidUnless(isUnlocked && regions.every(({ object }) => object));
        return yield* this.punchHoles(regions);
      case Advice.DONT_FORK:
      case Advice.DO_FORK:
        return this.rareCalls.markForFork(space, range, { leftOutOfFork: advice === Advice.DONT_FORK });
      case Advice.WIPE_ON_FORK:
      case Advice.KEEP_ON_FORK:
        invalidUnless(isAnonymous || advice === Advice.KEEP_ON_FORK);
        return this.rareCalls.markForFork(space, range, { wipedByFork: advice === Advice.WIPE_ON_FORK });
      case Advice.POPULATE_READ:
      case Advice.POPULATE_WRITE: {
        const access = advice === Advice.POPULATE_READ ? 'load' : 'store';
        invalidUnless(regions.every((region) => allows(region, access)));
        if (!(yield* this.user.prefault(process, range, access))) throw new SystemError('EFAULT');
      }
    }
  }

  private get rareCalls(): RareCalls {
    if (!this.vm.rareCalls) throw new Unsupported('EINVAL', 'this advice');
    return this.vm.rareCalls;
  }

  private *punchHoles(regions: readonly Region[]): Sleeps {
    const { rareCalls } = this;
    if (regions.some(({ shared, mayWrite }) => !shared || !mayWrite)) throw new SystemError('EACCES');
    for (const region of regions) {
      // A read or write must not lose the page that it is waiting for.
      yield* this.files.fileOf(region.object!)?.lock.pass() ?? [];
      rareCalls.punchHole(region.object!, indexInObject(region, region.start), indexInObject(region, region.end));
    }
  }
}
