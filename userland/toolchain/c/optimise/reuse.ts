// Along straight stretches of code, reads through copies, and reuses a result instead of calculating it again.

import { isPure, isVirtual, NONE, type Instruction, type Procedure, type Register, type Slot } from '../ir/ir.ts';
import { ZERO } from '../ir/machine.ts';

/** A register as it was at some moment. */
interface Snapshot {
  readonly register: Register;
  readonly version: number;
}

export function reuseValues({ blocks, registerCount, variableRegisters }: Procedure): void {
  const versions = new Int32Array(registerCount);
  const snapshot = (register: Register): Snapshot => ({ register, version: versions[register] });
  const stillHeld = (held: Snapshot | undefined): Register | undefined =>
    held && versions[held.register] === held.version ? held.register : undefined;
  const copies = new Map<Register, Snapshot>();
  const results = new Map<string, Snapshot>();
  const slotNumbers = new Map<Slot, number>();

  function keyOf({ operation, inputs, immediate, symbol, slot }: Instruction): string {
    if (slot && !slotNumbers.has(slot)) slotNumbers.set(slot, slotNumbers.size);
    let key = `${operation} ${immediate} ${slot ? slotNumbers.get(slot) : symbol}`;
    for (const input of inputs) key += ` ${input}.${versions[input]}`;
    return key;
  }

  function visit(instruction: Instruction): void {
    const { result, inputs } = instruction;
    for (let index = 0; index < inputs.length; index++)
      inputs[index] = stillHeld(copies.get(inputs[index])) ?? inputs[index];
    // To keep a value across a call would cost a saved register.
    if (instruction.operation === 'call') results.clear();
    if (result === NONE) return;
    const isTemporary = isVirtual(result) && !variableRegisters.has(result);
    const key = isTemporary && isPure(instruction) && instruction.operation !== 'move' ? keyOf(instruction) : undefined;
    const earlier = key === undefined ? undefined : stillHeld(results.get(key));
    versions[result]++;
    copies.delete(result);
    if (earlier !== undefined)
      Object.assign(instruction, { operation: 'move', inputs: [earlier], symbol: undefined, slot: undefined });
    else if (key) results.set(key, snapshot(result));
    const [source] = instruction.inputs;
    if (isTemporary && instruction.operation === 'move' && (isVirtual(source) || source === ZERO))
      copies.set(result, snapshot(source));
  }

  for (const { index, predecessors, instructions } of blocks) {
    if (predecessors.length !== 1 || predecessors[0].index !== index - 1) {
      copies.clear();
      results.clear();
    }
    instructions.forEach(visit);
  }
}
