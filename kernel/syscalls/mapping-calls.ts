// The system calls that shape an address space. They change regions, and leave the pages to later faults.

import { addressOf, PAGE_SIZE, type PageNumber } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import { RegularFile } from '../files/regular-file.ts';
import type { Process } from '../process/process.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import {
  type AddressSpace,
  makeRegion,
  MMAP_TOP,
  type PageRange,
  pageRange,
  pagesFor,
  Protection,
  type Region,
  STACK_TOP,
  USER_END,
  USER_START,
  type VirtualMemory,
} from '../vm/interface.ts';
import { alignedRange, invalidUnless, mappedRange } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';

const MapFlag = {
  SHARED: 1,
  PRIVATE: 2,
  SHARED_VALIDATE: 3,
  TYPE: 0xf,
  FIXED: 0x10,
  ANONYMOUS: 0x20,
  POPULATE: 0x8000,
  NO_REPLACE: 0x100000,
};
const ALL_RIGHTS = Protection.READ | Protection.WRITE | Protection.EXECUTE;
const MAX_REGIONS = 65530;

function checkRegionLimit(space: AddressSpace): void {
  if (space.regions.all.length >= MAX_REGIONS) throw new SystemError('ENOMEM');
}

const overlapsStackReserve = ({ start, end }: PageRange): boolean => start < STACK_TOP && end > MMAP_TOP;

export class MappingCalls implements CallGroup {
  constructor(
    private readonly vm: VirtualMemory,
    private readonly user: UserMemory,
  ) {}

  /** Returns the end of the heap: the new one, or the old one if it cannot move. */
  *brk(process: Process, end: number): Sleeps<number> {
    const { space } = process;
    const [have, want] = [pagesFor(space.heap.end), pagesFor(end)];
    if (end < space.heap.start) return space.heap.end;
    if (want > have) {
      const growth = pageRange(have, want);
      if (want > USER_END || overlapsStackReserve(growth) || !space.regions.isFree(growth)) return space.heap.end;
      const region = makeRegion(growth, { name: 'heap', protection: Protection.READ | Protection.WRITE });
      if (!(yield* this.add(process, region))) return space.heap.end;
    } else {
      space.removeRange(pageRange(want, have));
    }
    return (space.heap.end = end);
  }

  *mmap2(
    process: Process,
    address: number,
    length: number,
    rights: number,
    flags: number,
    fd: number,
    firstIndex: number,
  ): Sleeps<number> {
    const { space } = process;
    const type = flags & MapFlag.TYPE;
    const shared = type === MapFlag.SHARED || type === MapFlag.SHARED_VALIDATE;
    const size = pagesFor(length);
    const open = flags & MapFlag.ANONYMOUS ? undefined : process.descriptors.get(fd);
    invalidUnless(length > 0 && (shared || type === MapFlag.PRIVATE) && (rights & ~ALL_RIGHTS) === 0);
    checkRegionLimit(space);

    let source: Partial<Region> = {};
    if (open) {
      if (!open.readable || (shared && rights & Protection.WRITE && !open.writable)) throw new SystemError('EACCES');
      if (!(open instanceof RegularFile)) throw new SystemError('ENODEV');
      source = { object: open.file.contents, mayWrite: !shared || open.writable };
    } else if (shared) {
      source = { object: this.vm.newObject({ name: 'shared memory', area: 'swap', size: size * PAGE_SIZE }) };
    }

    const index = open ? firstIndex : 0;
    const start = this.place(space, address, size, flags, source.object && index);
    const range = pageRange(start, start + size);
    const origin = source.object ? start - index : 0;
    space.removeRange(range);
    const region = makeRegion(range, { name: 'mapping', protection: rights, shared, origin, ...source });
    if (!(yield* this.add(process, region))) throw new SystemError('ENOMEM');
    const firstAccess = !open && rights & Protection.WRITE ? 'store' : 'load';
    if (flags & MapFlag.POPULATE) yield* this.user.prefault(process, range, firstAccess);
    return addressOf(start);
  }

  munmap({ space }: Process, address: number, length: number): void {
    const range = alignedRange(address, length);
    invalidUnless(length > 0 && range.end <= USER_END);
    const region = space.regions.at(range.start);
    if (region && region.start < range.start && range.end < region.end) checkRegionLimit(space);
    space.removeRange(range);
  }

  mprotect(process: Process, address: number, length: number, rights: number): void {
    const { space } = process;
    invalidUnless((rights & ~ALL_RIGHTS) === 0);
    const range = mappedRange(process, alignedRange(address, length));
    if (rights & Protection.WRITE && space.regions.within(range).some((region) => !region.mayWrite)) {
      throw new SystemError('EACCES');
    }
    checkRegionLimit(space);
    space.changeRange(range, { protection: rights });
    space.refreshRights(range);
  }

  /** This machine's instruction fetches always see the latest stores. */
  riscv_flush_icache(_process: Process, _start: number, _end: number, flags: number): void {
    invalidUnless(flags <= 1);
  }

  /** False if virtual memory wants to fill the region at once, and cannot. */
  private *add(process: Process, region: Region): Sleeps<boolean> {
    process.space.addRegion(region);
    try {
      if (this.vm.populate) yield* this.vm.populate(process, region);
      return true;
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      process.space.removeRange(region);
      return false;
    }
  }

  /** The first page of a new mapping. `index` is that of its first page in its object, if it has one. */
  private place(
    space: AddressSpace,
    address: number,
    size: number,
    flags: number,
    index: number | undefined,
  ): PageNumber {
    const wanted = pageRange(Math.floor(address / PAGE_SIZE), Math.floor(address / PAGE_SIZE) + size);
    const isInBounds = wanted.start >= USER_START && wanted.end <= USER_END;
    if (flags & (MapFlag.FIXED | MapFlag.NO_REPLACE)) {
      invalidUnless(address % PAGE_SIZE === 0);
      if (!isInBounds) throw new SystemError(wanted.start < USER_START ? 'EPERM' : 'ENOMEM');
      if (flags & MapFlag.NO_REPLACE && !space.regions.isFree(wanted)) throw new SystemError('EEXIST');
      return wanted.start;
    }

    const { colours = 1 } = this.vm;
    // Every mapping of a page gets the same cache colour, so that a virtually indexed cache sees no synonyms.
    const toRightColour = (page: number): number =>
      index === undefined ? 0 : (((index - page) % colours) + colours) % colours;
    const isHintGood = isInBounds && !overlapsStackReserve(wanted) && toRightColour(wanted.start) === 0;
    if (isHintGood && space.regions.isFree(wanted)) return wanted.start;
    const slack = index === undefined ? 0 : colours - 1;
    const gap = space.regions.findGap(size + slack, pageRange(USER_START, MMAP_TOP));
    if (gap === undefined) throw new SystemError('ENOMEM');
    return (gap + toRightColour(gap)) as PageNumber;
  }
}
