// Where a global's address serves a single load or store, lets that instruction add the address's low bits itself.

import { countUses } from '../ir/flow.ts';
import { isLoad, isStore, isVirtual, type Instruction, type Procedure, type Register } from '../ir/ir.ts';

export function foldSymbols(procedure: Procedure): void {
  const uses = countUses(procedure);
  for (const block of procedure.blocks) {
    const addresses = new Map<Register, Instruction>();
    const folded = new Set<Instruction>();
    for (const instruction of block.instructions) {
      const { operation, inputs, result, slot } = instruction;
      const address = (isLoad(operation) || isStore(operation)) && !slot && addresses.get(inputs[inputs.length - 1]);
      if (address) {
        inputs.pop();
        instruction.symbol = address.symbol;
        folded.add(address);
      }
      addresses.delete(result);
      const servesOne = operation === 'address' && isVirtual(result) && uses[result] === 1;
      if (servesOne && !procedure.variableRegisters.has(result)) addresses.set(result, instruction);
    }
    if (folded.size > 0) block.instructions = block.instructions.filter((instruction) => !folded.has(instruction));
  }
}
