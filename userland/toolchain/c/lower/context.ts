// The state of lowering one function from the checked tree to the intermediate form.

import type { Entity, Label } from '../check/tree.ts';
import { Builder, newBlock } from '../ir/builder.ts';
import type { BasicBlock, Procedure, Register, Slot, Storage } from '../ir/ir.ts';
import { RETURN_ADDRESS, STACK_ALIGNMENT } from '../ir/machine.ts';
import { Depth, LIMITS } from '../limits.ts';
import { alignmentOf, isScalar, isWide, sizeOf, type Type } from '../types/types.ts';

/**
 * No register for void, the low and high word for long long, the address for a struct, and otherwise one.
 * A char or short is always extended to the whole word.
 */
export type Value = readonly Register[];

export class Lowering extends Builder {
  readonly depth = new Depth('operators are', LIMITS.expressionDepth);
  /** The two sides of the update under way. */
  updating: { previous: Value; operand: Value } = { previous: [], operand: [] };
  /** Like any copy, it is dropped if nothing uses it. */
  readonly returnAddress = this.copy(RETURN_ADDRESS);
  readonly exit = newBlock();
  /** Where `return` puts its words, or for a large struct the address that it is copied to. */
  result: Value = [];
  /** Where the unnamed arguments start, from the caller's stack pointer. */
  variadicOffset = 0;
  /** The stack pointer from before each variable-length array in scope, oldest first. */
  readonly stackMarks: Register[] = [];
  private doubleSlot: Slot | undefined;
  private readonly labels = new Map<Label, BasicBlock>();

  /** `uniqueNumber` never gives the same twice in a file. */
  constructor(
    procedure: Procedure,
    readonly uniqueNumber: () => number,
  ) {
    super(procedure);
  }

  /** Where a double passes between the floating and the integer registers. */
  get passage(): Slot {
    return (this.doubleSlot ??= this.newSlot(8, 8));
  }

  blockFor(label: Label): BasicBlock {
    if (!this.labels.has(label)) this.labels.set(label, newBlock());
    return this.labels.get(label)!;
  }

  /** For a value that several paths assign. */
  newValue(type: Type): Register[] {
    return Array.from({ length: type.kind === 'void' ? 0 : isWide(type) ? 2 : 1 }, () =>
      this.newRegister(type.kind === 'floating'),
    );
  }

  moveValue(to: Value, from: Value): void {
    to.forEach((register, index) => this.move(register, from[index]));
  }

  temporary(type: Type): Register {
    return this.slotAddress(this.newSlot(sizeOf(type), Math.min(alignmentOf(type), STACK_ALIGNMENT)));
  }

  storageOf(variable: Entity): Storage {
    return this.procedure.storage.get(variable) ?? this.keep(variable, this.chooseStorage(variable));
  }

  keep(variable: Entity, storage: Storage): Storage {
    this.procedure.storage.set(variable, storage);
    if (storage.kind !== 'slot') for (const each of storage.registers) this.procedure.variableRegisters.add(each);
    return storage;
  }

  private chooseStorage({ type, addressTaken, alignment: asked = 1 }: Entity): Storage {
    if (isScalar(type) && !addressTaken && !type.isVolatile && !this.procedure.entity.definition!.resumes)
      return { kind: 'registers', registers: this.newValue(type) };
    const alignment = Math.max(asked, alignmentOf(type));
    if (alignment <= STACK_ALIGNMENT) return { kind: 'slot', slot: this.newSlot(sizeOf(type), alignment) };
    return { kind: 'slot', slot: this.newSlot(sizeOf(type) + alignment, STACK_ALIGNMENT), realignment: alignment };
  }
}
