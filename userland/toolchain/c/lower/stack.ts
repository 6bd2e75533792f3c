// Memory that is taken from the stack as the function runs: variable-length arrays, and alloca.

import type { Entity } from '../check/tree.ts';
import type { Register, Slot } from '../ir/ir.ts';
import { STACK_ALIGNMENT, STACK_POINTER } from '../ir/machine.ts';
import { alignmentOf, type VariableLength } from '../types/types.ts';
import type { Lowering } from './context.ts';

export function lengthOf(lowering: Lowering, length: VariableLength): { register: Register; note: Slot } {
  const { lengths, variableRegisters } = lowering.procedure;
  if (!lengths.has(length)) lengths.set(length, { register: lowering.newRegister(), note: lowering.newSlot(4, 4) });
  variableRegisters.add(lengths.get(length)!.register);
  return lengths.get(length)!;
}

/** The code goes on to use the register. The note is for the debugger. */
export function setNoted(
  lowering: Lowering,
  { register, note }: { register: Register; note: Slot },
  value: Register,
): void {
  lowering.move(register, value);
  lowering.store(4, lowering.slotAddress(note), value);
}

function grow(lowering: Lowering, size: Register, alignment: number): Register {
  const roundedUp = (value: Register, unit: number): Register =>
    lowering.withConstant('and', lowering.offset(value, unit - 1), -unit);
  lowering.procedure.growsStack = true;
  const slack = Math.max(0, alignment - STACK_ALIGNMENT);
  const address = lowering.define('grow', [roundedUp(lowering.offset(size, slack), STACK_ALIGNMENT)]);
  return slack ? roundedUp(address, alignment) : address;
}

export function allocateArray(lowering: Lowering, array: Entity, size: Register): void {
  const [mark, register, note] = [lowering.newRegister(), lowering.newRegister(), lowering.newSlot(4, 4)];
  lowering.move(mark, STACK_POINTER);
  lowering.stackMarks.push(mark);
  lowering.keep(array, { kind: 'indirect', registers: [register], note });
  setNoted(lowering, { register, note }, grow(lowering, size, Math.max(array.alignment ?? 1, alignmentOf(array.type))));
}

/** Its memory lasts until the function returns, so the arrays above it can no longer be freed. */
export function alloca(lowering: Lowering, size: Register): Register {
  const address = grow(lowering, size, STACK_ALIGNMENT);
  for (const mark of lowering.stackMarks) lowering.move(mark, STACK_POINTER);
  return address;
}

/** Frees all the arrays in scope but the first `kept`. */
export function freeArrays(lowering: Lowering, kept: number): void {
  if (kept < lowering.stackMarks.length) lowering.move(STACK_POINTER, lowering.stackMarks[kept]);
}
