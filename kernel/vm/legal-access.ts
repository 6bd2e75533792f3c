// Decides from the regions whether an access is legal, and puts an illegal one into words.

import { type Access, type PageNumber, pageOf, type VirtualAddress } from '../../machine/hardware.ts';
import type { Announce } from '../events.ts';
import { ProcessEnds, Signal } from '../process/ending.ts';
import { type Process, Register } from '../process/process.ts';
import { MMAP_TOP, pagesTouching, STACK_LIMIT, USER_START } from './layout.ts';
import { allows, Protection, type Region } from './region.ts';

/** Ends the process if its own instruction made the access. In a system call it becomes EFAULT. */
export class BadAccess extends ProcessEnds {}

const VERBS: Record<Access, string> = { fetch: 'jump to', load: 'read from', store: 'write to' };

export const beyondEndOfFile = (address: VirtualAddress, access: Access): BadAccess =>
  new BadAccess({ signal: Signal.SIGBUS, address, reason: `${VERBS[access]} a page beyond the end of a mapped file` });

function describeTarget(page: PageNumber, region: Region | undefined, access: Access, stackPage: number): string {
  if (region) {
    const place = region.name === 'mapping' ? 'a mapping' : `the ${region.name}`;
    if (region.protection === Protection.NONE) return `an inaccessible page of ${place}`;
    return `a ${access === 'store' ? 'read-only' : 'non-executable'} page of ${place}`;
  }
  if (page < USER_START) return 'an unmapped address near zero (a null pointer?)';
  // A huge local array takes the stack pointer far past the limit in one step.
  const isOnStack = page >= MMAP_TOP || (page >= stackPage && stackPage >= USER_START);
  if (isOnStack && page < STACK_LIMIT) return 'an address past the 8 MiB limit of the stack (stack overflow)';
  return 'an unmapped address';
}

export class LegalAccesses {
  constructor(private readonly announce: Announce) {}

  /** The region that allows the access, or a BadAccess. */
  regionFor(process: Process, address: VirtualAddress, access: Access): Region {
    const page = pageOf(address);
    const region = this.findOrGrow(process, page);
    if (region && allows(region, access)) return region;
    const stackPage = process.context.registers[Register.SP] >>> 12;
    const reason = `${VERBS[access]} ${describeTarget(page, region, access, stackPage)}`;
    throw new BadAccess({ signal: Signal.SIGSEGV, address, reason });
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

  private findOrGrow({ pid, space }: Process, pageNumber: PageNumber): Region | undefined {
    const region = space.regions.at(pageNumber);
    if (region) return region;
    const stack = space.growStack(pageNumber);
    if (stack) this.announce({ type: 'stack-grow', pid, pageNumber });
    return stack;
  }
}
