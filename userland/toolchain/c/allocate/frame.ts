// Lays out the stack frame. From the top: the argument registers of a variadic function, the saved registers,
// the slots with the smallest lowest, and the arguments that this function passes on the stack. If the stack
// grows further, the arguments move down with it, and the frame pointer stays where the stack pointer was.

import { alignUp } from '../../byte-writer.ts';
import { NONE, type Procedure, type Register } from '../ir/ir.ts';
import {
  ARGUMENTS,
  bitOf,
  CALLEE_SAVED,
  FRAME_POINTER,
  inMask,
  RETURN_ADDRESS,
  STACK_ALIGNMENT,
  STACK_POINTER,
} from '../ir/machine.ts';
import { fail } from '../lex/token.ts';
import { LIMITS } from '../limits.ts';
import type { Allocation } from './allocate.ts';

export interface Frame {
  readonly size: number;
  /** The register that points at its bottom. */
  readonly base: Register;
  readonly outgoingSize: number;
  /** The top part, which holds the saved registers. */
  readonly topSize: number;
  /** Offsets are from the caller's stack pointer. */
  readonly saved: readonly { register: Register; offset: number }[];
}

export function layOutFrame(procedure: Procedure, allocation: Allocation): Frame {
  const { entity, blocks, slots, outgoingBytes, growsStack } = procedure;
  const base = growsStack ? FRAME_POINTER : STACK_POINTER;
  let overwritten = bitOf(base);
  for (const { instructions } of blocks) {
    for (const { result, clobbers } of instructions) {
      const home = result === NONE ? undefined : allocation.homeOf(result);
      overwritten |= typeof home === 'number' ? bitOf(home) : clobbers;
    }
  }
  let top = entity.type.kind === 'function' && entity.type.variadic ? 4 * ARGUMENTS.length : 0;
  const saved = [RETURN_ADDRESS, ...CALLEE_SAVED]
    .filter((register) => inMask(overwritten, register))
    .map((register) => ({ register, offset: -(top += 4) }));

  const outgoingSize = growsStack ? alignUp(outgoingBytes, STACK_ALIGNMENT) : outgoingBytes;
  let bottom = outgoingSize;
  for (const slot of slots.toSorted((a, b) => a.size - b.size)) {
    slot.offset = alignUp(bottom, slot.alignment);
    bottom = slot.offset + slot.size;
  }
  const size = alignUp(bottom + top, STACK_ALIGNMENT);
  if (size > LIMITS.objectSize) fail(entity.at, "a function's local variables must come to less than 2 GiB");
  for (const slot of slots) slot.offset -= size;
  return { size, base, outgoingSize, topSize: alignUp(top, STACK_ALIGNMENT), saved };
}
