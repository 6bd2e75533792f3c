// Decides from the regions whether an access is legal, and puts an illegal one into words.

import { type Access, PAGE_SIZE, type PageNumber, pageOf, type VirtualAddress } from '../../machine/hardware.ts';
import type { Announce } from '../events.ts';
import {
  type AddressSpace,
  allows,
  GUARD_PAGES,
  MMAP_TOP,
  pageRange,
  pagesTouching,
  Protection,
  type Region,
  STACK_LIMIT,
  STACK_TOP,
  USER_START,
} from '../vm/interface.ts';
import { BadAccess, Signal } from './ending.ts';
import { Resource } from './limits.ts';
import { type Process, Register } from './process.ts';

/** A region of that kind of address space. */
type RegionOf<Space extends AddressSpace> = Space['regions']['all'][number];

/** What keeps the stack from growing down to a page that is within its usual limit. */
function obstacleToStack({ space, limits }: Process, page: PageNumber): string | undefined {
  if (page < STACK_LIMIT || space.regions.atOrAbove(page)?.name !== 'stack') return undefined;
  if ((STACK_TOP - page) * PAGE_SIZE > limits.of(Resource.STACK).soft) return 'past RLIMIT_STACK';
  // Without a gap, an overflow would run on into the mapping unnoticed.
  const below = space.regions.within(pageRange(page - GUARD_PAGES, page)).at(-1);
  const isTooNear = below && below.name !== 'stack' && allows(below, 'load');
  return isTooNear ? 'in the gap between a mapping and the stack' : undefined;
}

function describeTarget(process: Process, page: PageNumber, region: Region | undefined, access: Access): string {
  if (region) {
    const place = region.name === 'mapping' ? 'a mapping' : `the ${region.name}`;
    if (region.protection === Protection.NONE) return `an inaccessible page of ${place}`;
    return `a ${access === 'store' ? 'read-only' : 'non-executable'} page of ${place}`;
  }
  if (page < USER_START) return 'an unmapped address near zero (a null pointer?)';
  const obstacle = obstacleToStack(process, page);
  if (obstacle) return `an address ${obstacle} (stack overflow)`;
  const stackPage = process.context.registers[Register.SP] >>> 12;
  // A huge local array takes the stack pointer far past the limit in one step.
  const isOnStack = page >= MMAP_TOP || (page >= stackPage && stackPage >= USER_START);
  if (isOnStack && page < STACK_LIMIT) return 'an address past the 8 MiB limit of the stack (stack overflow)';
  return 'an unmapped address';
}

export class LegalAccesses {
  constructor(private readonly announce: Announce) {}

  /** The region that allows the access, after asking the stack to grow if need be. Throws a BadAccess if none does. */
  regionFor<Space extends AddressSpace>(
    process: Process<Space>,
    address: VirtualAddress,
    access: Access,
  ): RegionOf<Space> {
    const page = pageOf(address);
    const region = this.findOrGrow(process, page);
    if (region && allows(region, access)) return region;
    throw new BadAccess(Signal.SIGSEGV, address, access, describeTarget(process, page, region, access));
  }

  allowsAll(process: Process, address: number, length: number, access: Access): boolean {
    const { start, end } = pagesTouching(address, length);
    for (let page = start; length > 0 && page < end;) {
      const region = this.findOrGrow(process, page);
      if (!region || !allows(region, access)) return false;
      page = region.end;
    }
    return true;
  }

  private findOrGrow(process: Process, pageNumber: PageNumber): Region | undefined {
    const { pid, space } = process;
    const region = space.regions.at(pageNumber);
    if (region || obstacleToStack(process, pageNumber)) return region;
    const stack = space.growStack(pageNumber);
    if (stack) this.announce({ type: 'stack-grow', pid, pageNumber });
    return stack;
  }
}
