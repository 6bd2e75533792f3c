// Removes the calculation of temporaries that nothing uses.

import { countUses } from '../ir/flow.ts';
import { isPure, isVirtual, type Instruction, type Procedure } from '../ir/ir.ts';

export function removeDeadCode(procedure: Procedure): void {
  const uses = countUses(procedure);
  function isNeeded(instruction: Instruction): boolean {
    const { result, inputs } = instruction;
    if (!isPure(instruction) || !isVirtual(result) || uses[result] > 0) return true;
    if (procedure.variableRegisters.has(result)) return true;
    for (const input of inputs) uses[input]--;
    return false;
  }
  // Backwards, so that what only dead code used is dead by the time it is met.
  for (const block of procedure.blocks.toReversed())
    block.instructions = block.instructions.reverse().filter(isNeeded).reverse();
}
