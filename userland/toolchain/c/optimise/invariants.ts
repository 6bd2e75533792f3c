// Moves calculations that come out the same on every turn to before their loop, while there are registers to spare.

import { liveness } from '../ir/flow.ts';
import {
  isPure,
  isVirtual,
  lastOf,
  type BasicBlock,
  type Instruction,
  type Procedure,
  type Register,
} from '../ir/ir.ts';
import { ALLOCATABLE, CALLEE_SAVED, FLOAT_ALLOCATABLE, ZERO } from '../ir/machine.ts';

/** Left for the temporaries inside a block, which are not counted. */
const RESERVED_REGISTERS = 5;
const RESERVED_ACROSS_CALLS = 2;

export function hoistInvariants(procedure: Procedure): void {
  if (procedure.loops.length === 0) return;
  const { blocks: allBlocks, registerCount, variableRegisters } = procedure;
  /** What is counted for each kind of register is kept in a pair: the integer ones, then the floating ones. */
  const kindOf = (register: Register): number => Number(procedure.floatRegisters.has(register));
  const pressure = liveness(procedure).atEnd.map((live) => {
    const floating = live.filter(kindOf).length;
    return [live.length - floating, floating];
  });
  const assignments = new Int32Array(registerCount);
  for (const { instructions } of allBlocks) for (const { result } of instructions) assignments[result]++;
  /** For each temporary that turned out to equal another. */
  const replacements = new Map<Register, Register>();

  for (const loop of procedure.loops) {
    const { entry } = loop;
    const blocks = loop.blocks.filter(({ index }) => index >= 0);
    if (entry.index < 0 || hasOtherEntry(blocks, entry)) continue;
    const instructions = blocks.flatMap((block) => block.instructions);
    const changing = new Set(instructions.map(({ result }) => result));
    const capacities = instructions.some(({ operation }) => operation === 'call')
      ? [CALLEE_SAVED.length - RESERVED_ACROSS_CALLS, 0]
      : [ALLOCATABLE.length - RESERVED_REGISTERS, FLOAT_ALLOCATABLE.length - RESERVED_REGISTERS];
    const spare = capacities.map(
      (capacity, kind) => capacity - blocks.reduce((most, { index }) => Math.max(most, pressure[index][kind]), 0),
    );
    const hoisted: Instruction[] = [];

    const staysInLoop = (instruction: Instruction): boolean => {
      const { result } = instruction;
      if (!isPure(instruction) || !isVirtual(result) || variableRegisters.has(result) || assignments[result] > 1)
        return true;
      replaceInputs(instruction, replacements);
      if (!instruction.inputs.every((input) => input === ZERO || (isVirtual(input) && !changing.has(input))))
        return true;
      const twin = hoisted.find((other) => sameCalculation(other, instruction));
      if (twin) replacements.set(result, twin.result);
      else if (spare[kindOf(result)]-- > 0) hoisted.push(instruction);
      else return true;
      changing.delete(result);
      return false;
    };
    for (const block of blocks) block.instructions = block.instructions.filter(staysInLoop);
    for (const { index } of blocks) for (const { result } of hoisted) pressure[index][kindOf(result)]++;
    const { at, scope } = lastOf(entry);
    entry.instructions.splice(-1, 0, ...hoisted.map((instruction) => ({ ...instruction, at, scope })));
  }
  for (const { instructions } of allBlocks) for (const each of instructions) replaceInputs(each, replacements);
}

/** As through a goto or a case label. */
function hasOtherEntry(blocks: readonly BasicBlock[], entry: BasicBlock): boolean {
  const known = new Set([entry, ...blocks]);
  return blocks.some(({ predecessors }) => predecessors.some((block) => !known.has(block)));
}

function replaceInputs({ inputs }: Instruction, replacements: ReadonlyMap<Register, Register>): void {
  for (let index = 0; index < inputs.length; index++)
    while (replacements.has(inputs[index])) inputs[index] = replacements.get(inputs[index])!;
}

const sameCalculation = (a: Instruction, b: Instruction): boolean =>
  a.operation === b.operation &&
  a.immediate === b.immediate &&
  a.symbol === b.symbol &&
  a.slot === b.slot &&
  a.inputs.join() === b.inputs.join();
