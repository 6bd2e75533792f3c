// A call overwrites every floating register, so a value that outlives one must be on the stack during it. Rather than
// live there for good, a busy value is saved to a slot just before each call and restored after it.

import { liveness } from '../ir/flow.ts';
import type { Instruction, Procedure, Register } from '../ir/ir.ts';
import { ALL_FLOATING } from '../ir/machine.ts';
import { weightOf } from './conflicts.ts';

export function addCallerSaves(procedure: Procedure): void {
  const { blocks, floatRegisters, saveSlots } = procedure;
  if (floatRegisters.size === 0) return;
  const { atEnd } = liveness(procedure);
  const survivors = new Map<Instruction, Register[]>();
  /** The loads and stores that a save slot would spare each register, less those that it would cost. */
  const gains = new Float64Array(procedure.registerCount);
  for (const block of blocks) {
    const live = new Set(atEnd[block.index].filter((register) => floatRegisters.has(register)));
    for (const instruction of block.instructions.toReversed()) {
      const { result, inputs, clobbers } = instruction;
      if (live.delete(result)) gains[result] += weightOf(block);
      if (clobbers & ALL_FLOATING) {
        survivors.set(instruction, [...live]);
        for (const register of live) gains[register] -= 2 * weightOf(block);
      }
      for (const input of inputs.filter((register) => floatRegisters.has(register))) {
        live.add(input);
        gains[input] += weightOf(block);
      }
    }
  }

  function saveSlotOf(register: Register): Register {
    if (!saveSlots.has(register)) saveSlots.set(register, procedure.registerCount++);
    floatRegisters.add(saveSlots.get(register)!);
    return saveSlots.get(register)!;
  }
  function withSaves(call: Instruction): Instruction[] {
    const busy = survivors.get(call)?.filter((register) => gains[register] > 0) ?? [];
    const move = (result: Register, source: Register): Instruction => ({
      ...call,
      ...{ operation: 'move', result, inputs: [source], symbol: undefined, clobbers: 0 },
    });
    return [
      ...busy.map((each) => move(saveSlotOf(each), each)),
      call,
      ...busy.map((each) => move(each, saveSlotOf(each))),
    ];
  }
  for (const block of blocks) block.instructions = block.instructions.flatMap(withSaves);
}
