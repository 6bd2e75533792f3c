// Gives each virtual register a machine register, or a stack slot when none is left. The busiest choose first.

import type { Liveness } from '../ir/flow.ts';
import { isVirtual, NONE, type Procedure, type Register, type Slot } from '../ir/ir.ts';
import { ALLOCATABLE, CALLER_SAVED, FLOAT_ALLOCATABLE, inMask, isFloating, maskOf } from '../ir/machine.ts';
import { findConflicts, outlivesCall, type Copy, type Web } from './conflicts.ts';

export type Home = Register | Slot;

/** On the stack a float takes as much room as a double, since the whole register is stored. */
export const holdsFloat = (home: Home): boolean => (typeof home === 'number' ? isFloating(home) : home.size === 8);

export interface Allocation {
  /** Nothing for a register that no instruction mentions. */
  homeOf(register: Register): Home | undefined;
}

/** Past this, living longer does not make a value less deserving. */
const LONG_SPAN = 16;

export function allocate(procedure: Procedure, live: Liveness): Allocation {
  const { webs, copies } = findConflicts(procedure, live);
  mergeCopies(copies);
  const urgency = ({ weight, span }: Web): number => weight / Math.min(span + 1, LONG_SPAN);
  const spills = new Map<Web, Slot>();
  for (const web of [...webs.values()].filter((each) => !each.mergedInto).sort((a, b) => urgency(b) - urgency(a))) {
    web.register = web.isFloating ? chooseFloatRegister(web) : chooseRegister(web);
    if (web.register !== NONE) continue;
    const size = web.isFloating ? 8 : 4;
    spills.set(web, { size, alignment: size, offset: 0 });
    procedure.slots.push(spills.get(web)!);
  }
  return {
    homeOf(register) {
      if (!isVirtual(register)) return register;
      const web = webs.get(register);
      return web && (spills.get(whole(web)) ?? whole(web).register);
    },
  };
}

function whole(web: Web): Web {
  while (web.mergedInto) web = web.mergedInto;
  return web;
}

/** If both sides of a copy share a home, the copy disappears. */
function mergeCopies(copies: Copy[]): void {
  for (const { to, from } of copies.sort((a, b) => b.weight - a.weight)) {
    const [small, large] = [whole(to), whole(from)].sort((a, b) => a.conflicts.length - b.conflicts.length);
    if (small === large || small.conflicts.some((other) => whole(other) === large)) continue;
    // That would send both to the stack.
    if (small.isFloating && outlivesCall(small) !== outlivesCall(large)) continue;
    small.mergedInto = large;
    for (const other of small.conflicts) large.conflicts.push(other);
    large.forbidden |= small.forbidden;
    large.preferred |= small.preferred;
    large.weight += small.weight;
    large.span += small.span;
  }
}

function chooseFloatRegister(web: Web): Register {
  if (outlivesCall(web)) return NONE;
  const taken = new Set(web.conflicts.map((other) => whole(other).register));
  return FLOAT_ALLOCATABLE.find((register) => !taken.has(register)) ?? NONE;
}

function chooseRegister({ conflicts, forbidden, preferred }: Web): Register {
  let taken = forbidden;
  let wantedByOthers = 0;
  for (const conflict of conflicts) {
    const other = whole(conflict);
    if (other.register === NONE) wantedByOthers |= other.preferred & ~other.forbidden;
    else taken |= 1 << other.register;
  }
  const first = (mask: number): Register | undefined => ALLOCATABLE.find((register) => inMask(mask & ~taken, register));
  return first(preferred) ?? first(~wantedByOthers & maskOf(CALLER_SAVED)) ?? first(~0) ?? NONE;
}
