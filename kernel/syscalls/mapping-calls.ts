// The system calls that shape an address space. They change regions, and leave the pages to later faults.

import { addressOf, PAGE_SIZE } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import { Device, ZERO_DEVICE } from '../files/devices.ts';
import type { OpenFile } from '../files/open-file.ts';
import { RegularFile } from '../files/regular-file.ts';
import type { Process } from '../process/process.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import {
  makeRegion,
  pageRange,
  pagesFor,
  Protection,
  type Region,
  USER_END,
  type VirtualMemory,
} from '../vm/interface.ts';
import { alignedRange, invalidUnless, mappedRange } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';
import { tryToLock } from './lock-calls.ts';
import { checkMapFlags, MapFlag } from './map-flags.ts';
import { addRegion, checkRegionCount, isVacant, place, staysWithinLimits } from './new-regions.ts';

const ALL_RIGHTS = Protection.READ | Protection.WRITE | Protection.EXECUTE;
/** It asks for memory in which atomic instructions work, as they do in all. */
const PROT_SEM = 8;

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
      const growth = makeRegion(pageRange(have, want), {
        name: 'heap',
        protection: Protection.READ | Protection.WRITE,
      });
      // One page stays free above it, so that an overrun faults.
      const fits = isVacant(space, pageRange(have, want + 1)) && staysWithinLimits(process, growth);
      if (!fits || (yield* addRegion(this.vm, process, growth))) return space.heap.end;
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
    const open = flags & MapFlag.ANONYMOUS ? undefined : process.descriptors.get(fd);
    const shared = (flags & MapFlag.SHARED) !== 0;
    const size = pagesFor(length);
    invalidUnless(length > 0);
    checkRegionCount(process.space);
    const index = open instanceof RegularFile ? firstIndex : shared ? 0 : undefined;
    const range = place(this.vm, process.space, address, size, flags, index);
    checkMapFlags(flags);
    if (open) checkMappable(open, shared && (rights & Protection.WRITE) !== 0);

    const region = makeRegion(range, {
      name: 'mapping',
      protection: rights & ALL_RIGHTS,
      shared,
      mayWrite: !shared || (open?.writable ?? true),
      origin: index === undefined ? 0 : range.start - index,
    });
    if (!staysWithinLimits(process, region)) throw new SystemError('ENOMEM');
    process.space.removeRange(range);
    const object = this.objectFor(region, open, size);
    const failure = yield* addRegion(this.vm, process, { ...region, object, locked: (flags & MapFlag.LOCKED) !== 0 });
    if (failure) throw failure;
    // A private page that may be written gets its copy at once, but a file's pages are not made dirty.
    const isForWriting = rights & Protection.WRITE && !(shared && open instanceof RegularFile);
    if (flags & MapFlag.POPULATE) yield* this.user.prefault(process, range, isForWriting ? 'store' : 'load');
    return addressOf(range.start);
  }

  munmap({ space }: Process, address: number, length: number): void {
    const range = alignedRange(address, length);
    invalidUnless(length > 0 && range.end <= USER_END);
    const region = space.regions.at(range.start);
    if (region && region.start < range.start && range.end < region.end) checkRegionCount(space);
    space.removeRange(range);
  }

  *mprotect(process: Process, address: number, length: number, rights: number): Sleeps {
    const { space } = process;
    invalidUnless((rights & ~(ALL_RIGHTS | PROT_SEM)) === 0);
    const protection = rights & ALL_RIGHTS;
    const range = mappedRange(process, alignedRange(address, length));
    const regions = space.regions.within(range);
    if (rights & Protection.WRITE && regions.some((region) => !region.mayWrite)) throw new SystemError('EACCES');
    if (!staysWithinLimits(process, ...regions.map((region) => ({ ...region, protection }))))
      throw new SystemError('ENOMEM');
    checkRegionCount(space);
    space.changeRange(range, { protection });
    space.refreshRights(range);
    // Locked pages that were out of reach, or still shared, are brought in now.
    for (const region of regions) if (region.locked) yield* tryToLock(this.vm, process, region);
  }

  /** This machine's instruction fetches always see the latest stores. */
  riscv_flush_icache(_process: Process, _start: number, _end: number, flags: number): void {
    invalidUnless(flags <= 1);
  }

  /** Undefined for private memory that starts as zeros. */
  private objectFor({ shared, mayWrite }: Region, open: OpenFile | undefined, size: number): Region['object'] {
    if (open instanceof RegularFile) {
      open.file.wasSharedForWriting ||= shared && mayWrite;
      return open.file.contents;
    }
    return shared ? this.vm.newObject({ name: 'shared memory', area: 'swap', size: size * PAGE_SIZE }) : undefined;
  }
}

/** A mapping of /dev/zero is anonymous memory. */
function checkMappable(open: OpenFile, writesThrough: boolean): void {
  if (!open.readable || (writesThrough && !open.writable)) throw new SystemError('EACCES');
  if (!(open instanceof RegularFile || (open instanceof Device && open.path === ZERO_DEVICE)))
    throw new SystemError('ENODEV');
}
