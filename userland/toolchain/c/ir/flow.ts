// The graph of blocks: which can be reached, and which registers carry a value between them.

import { fail } from '../lex/token.ts';
import { LIMITS } from '../limits.ts';
import { isVirtual, lastOf, type BasicBlock, type Procedure, type Register } from './ir.ts';

/** Drops the blocks that nothing reaches, leaving them the index -1. Numbers the rest and lists their predecessors. */
export function pruneBlocks(procedure: Procedure): void {
  const reached = new Set([procedure.blocks[0]]);
  for (const block of procedure.blocks) [block.index, block.predecessors] = [-1, []];
  for (const block of reached) {
    for (const target of lastOf(block).targets) {
      target.predecessors.push(block);
      reached.add(target);
    }
  }
  procedure.blocks = procedure.blocks.filter((block) => reached.has(block));
  procedure.blocks.forEach((block, index) => (block.index = index));
}

/** By block: the virtual registers whose value may still be used. */
export interface Liveness {
  readonly atStart: readonly Register[][];
  readonly atEnd: readonly Register[][];
}

export function failOnCrowding({ entity }: Procedure): never {
  fail(entity.at, 'this function keeps too many values at once; split it');
}

/** Walks backwards from each use of a register until it meets an assignment. */
export function liveness(procedure: Procedure): Liveness {
  const { blocks, registerCount } = procedure;
  const usedBeforeSet: BasicBlock[][] = [];
  const setIn: BasicBlock[][] = [];
  const lastSetter = new Int32Array(registerCount).fill(-1);
  for (const block of blocks) {
    for (const { inputs, result } of block.instructions) {
      for (const input of inputs)
        if (isVirtual(input) && lastSetter[input] !== block.index) (usedBeforeSet[input] ??= []).push(block);
      if (!isVirtual(result)) continue;
      lastSetter[result] = block.index;
      (setIn[result] ??= []).push(block);
    }
  }

  const [atStart, atEnd] = [blocks.map((): Register[] => []), blocks.map((): Register[] => [])];
  const sets = new Int32Array(blocks.length);
  let work = 0;
  usedBeforeSet.forEach((pending, register) => {
    for (const { index } of setIn[register] ?? []) sets[index] = register;
    for (let block; (block = pending.pop());) {
      if (atStart[block.index].at(-1) === register) continue;
      atStart[block.index].push(register);
      if (++work > LIMITS.conflicts) failOnCrowding(procedure);
      for (const before of block.predecessors) {
        if (atEnd[before.index].at(-1) !== register) atEnd[before.index].push(register);
        if (sets[before.index] !== register) pending.push(before);
      }
    }
  });
  return { atStart, atEnd };
}

export function countUses({ blocks, registerCount }: Procedure): Int32Array {
  const uses = new Int32Array(registerCount);
  for (const block of blocks) for (const { inputs } of block.instructions) for (const input of inputs) uses[input]++;
  return uses;
}
