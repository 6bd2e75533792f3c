// Where a new region goes, and whether a process may have it. brk, mmap and mremap all come through here.

import { PAGE_SIZE } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import { Resource } from '../process/limits.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import {
  type AddressSpace,
  isData,
  MMAP_TOP,
  type PageRange,
  pageRange,
  type Region,
  STACK_TOP,
  totalSize,
  USER_END,
  USER_START,
  type VirtualMemory,
} from '../vm/interface.ts';
import { invalidUnless } from './arguments.ts';
import { tryToLock } from './lock-calls.ts';
import { MapFlag } from './map-flags.ts';

const MAX_REGIONS = 65530;

export function checkRegionCount(space: AddressSpace): void {
  if (space.regions.all.length >= MAX_REGIONS) throw new SystemError('ENOMEM');
}

const isInBounds = ({ start, end }: PageRange): boolean => start >= USER_START && end <= USER_END;

/** Whether the range is free, and clear of the room that the stack may grow into. */
export const isVacant = (space: AddressSpace, range: PageRange): boolean =>
  isInBounds(range) && !(range.start < STACK_TOP && range.end > MMAP_TOP) && space.regions.isFree(range);

/** Whether RLIMIT_AS and RLIMIT_DATA allow these regions, in the place of whatever is there now. */
export function staysWithinLimits({ space, limits }: Process, ...regions: Region[]): boolean {
  const allows = (resource: number, counts: (region: Region) => boolean): boolean => {
    const limit = limits.of(resource).soft;
    if (limit === Infinity) return true;
    const replaced = regions.flatMap((region) => space.regions.within(region));
    const [have, gained, lost] = [space.regions.all, regions, replaced].map((some) => totalSize(some.filter(counts)));
    return gained <= lost || (have + gained - lost) * PAGE_SIZE <= limit;
  };
  return allows(Resource.ADDRESS_SPACE, () => true) && allows(Resource.DATA, isData);
}

/** The range for a new mapping of `size` pages. `index` is that of its first page in its object, if it has one. */
export function place(
  { colours = 1 }: VirtualMemory,
  space: AddressSpace,
  address: number,
  size: number,
  flags: number,
  index: number | undefined,
): PageRange {
  const from = (start: number): PageRange => pageRange(start, start + size);
  const wanted = from(Math.floor(address / PAGE_SIZE));
  if (flags & (MapFlag.FIXED | MapFlag.NO_REPLACE)) {
    invalidUnless(address % PAGE_SIZE === 0);
    if (!isInBounds(wanted)) throw new SystemError(wanted.start < USER_START ? 'EPERM' : 'ENOMEM');
    if (flags & MapFlag.NO_REPLACE && !space.regions.isFree(wanted)) throw new SystemError('EEXIST');
    return wanted;
  }

  // Every mapping of a page gets the same cache colour, so that a virtually indexed cache sees no synonyms.
  const toRightColour = (page: number): number =>
    index === undefined ? 0 : (((index - page) % colours) + colours) % colours;
  if (isVacant(space, wanted) && toRightColour(wanted.start) === 0) return wanted;
  const slack = index === undefined ? 0 : colours - 1;
  const gap = space.regions.findGap(size + slack, pageRange(USER_START, MMAP_TOP));
  if (gap === undefined) throw new SystemError('ENOMEM');
  return from(gap + toRightColour(gap));
}

/** Its range is free. If it has to be filled or locked at once and cannot be, it is not added, and this returns why. */
export function* addRegion(vm: VirtualMemory, process: Process, region: Region): Sleeps<SystemError | undefined> {
  process.space.addRegion({ ...region, locked: false });
  try {
    if (vm.populate) yield* vm.populate(process, region);
    if ((region.locked || process.locksNewRegions) && !(yield* tryToLock(vm, process, region))) {
      throw new SystemError('EAGAIN');
    }
    return undefined;
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    process.space.removeRange(region);
    return error.code === 'EAGAIN' ? error : new SystemError('ENOMEM');
  }
}
