// Appends instructions to a procedure, choosing the cheapest form of each. The temporaries that it hands out
// are assigned once, so what made one can be looked up and folded into its uses.

import { fail, type Token } from '../lex/token.ts';
import { LIMITS } from '../limits.ts';
import { NONE, type Access, type BasicBlock, type Branch, type Calculation, type Instruction } from './ir.ts';
import type { LexicalScope, Operation, Procedure, Register, Slot } from './ir.ts';
import { fitsImmediate, isFloating, ZERO } from './machine.ts';

type Details = Partial<Pick<Instruction, 'immediate' | 'symbol' | 'slot' | 'clobbers' | 'targets'>>;

const COMMUTATIVE = new Set<Calculation>(['add', 'mul', 'mulhu', 'and', 'or', 'xor']);
const SHIFTS = new Set<Calculation>(['sll', 'srl', 'sra']);
/** The operations that have a form with an immediate, and what each computes. */
const WITH_IMMEDIATE: Partial<Record<Calculation, (a: number, b: number) => number>> = {
  add: (a, b) => a + b,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  sll: (a, b) => a << b,
  srl: (a, b) => a >>> b,
  sra: (a, b) => a >> b,
  slt: (a, b) => Number(a < b),
  sltu: (a, b) => Number(a >>> 0 < b >>> 0),
};
const NO_TARGETS: BasicBlock[] = [];

export const newBlock = (): BasicBlock => ({ index: -1, instructions: [], predecessors: [], loopDepth: 0 });

export class Builder {
  /** What new instructions are attributed to. */
  at: Token;
  scope: LexicalScope;
  loopDepth = 0;
  /** Absent after a jump, until the next block starts. */
  private open: BasicBlock | undefined;
  private readonly definitions = new Map<Register, Instruction>();
  private count = 0;

  constructor(readonly procedure: Procedure) {
    this.at = procedure.entity.at;
    this.scope = procedure.scope;
  }

  get block(): BasicBlock {
    return this.open ?? this.start(newBlock());
  }

  /** The block before, if it is still open, runs on into this one. */
  start(block: BasicBlock): BasicBlock {
    if (this.open) this.jump(block);
    block.index = this.procedure.blocks.push(block) - 1;
    block.loopDepth = this.loopDepth;
    return (this.open = block);
  }

  emit(operation: Operation, result: Register, inputs: Register[], details: Details = {}): Instruction {
    const { immediate = 0, symbol, slot, clobbers = 0, targets = NO_TARGETS } = details;
    const { at, scope } = this;
    if (++this.count > LIMITS.instructions) fail(this.procedure.entity.at, 'this function is too large; split it');
    const instruction = { operation, result, inputs, immediate, symbol, slot, clobbers, targets, at, scope };
    this.block.instructions.push(instruction);
    return instruction;
  }

  finish(operation: Operation, inputs: Register[] = [], targets: BasicBlock[] = []): void {
    this.emit(operation, NONE, inputs, { targets });
    this.open = undefined;
  }

  jump(target: BasicBlock): void {
    this.finish('jump', [], [target]);
  }

  branch(test: Branch, a: Register, b: Register, yes: BasicBlock, no: BasicBlock): void {
    this.finish(test, [a, b], [yes, no]);
  }

  newRegister(floating = false): Register {
    if (floating) this.procedure.floatRegisters.add(this.procedure.registerCount);
    return this.procedure.registerCount++;
  }

  newSlot(size: number, alignment: number): Slot {
    const slot = { size, alignment, offset: 0 };
    this.procedure.slots.push(slot);
    return slot;
  }

  define(operation: Operation, inputs: Register[], details?: Details, floating = false): Register {
    const result = this.newRegister(floating);
    this.definitions.set(result, this.emit(operation, result, inputs, details));
    return result;
  }

  definitionOf(temporary: Register): Instruction | undefined {
    return this.definitions.get(temporary);
  }

  constant(value: number): Register {
    return (value | 0) === 0 ? ZERO : this.define('constant', [], { immediate: value | 0 });
  }

  valueOf(register: Register): number | undefined {
    const definition = this.definitions.get(register);
    return register === ZERO ? 0 : definition?.operation === 'constant' ? definition.immediate : undefined;
  }

  symbolAddress(symbol: string): Register {
    return this.define('address', [], { symbol });
  }

  slotAddress(slot: Slot, immediate = 0): Register {
    return this.define('slot', [], { slot, immediate });
  }

  /** A temporary with what a variable or a machine register holds now. */
  copy(source: Register): Register {
    return this.define('move', [source], {}, isFloating(source) || this.procedure.floatRegisters.has(source));
  }

  move(to: Register, from: Register): void {
    const definition = this.definitions.get(from);
    if (definition?.inputs.length === 0 && ['constant', 'address', 'slot'].includes(definition.operation))
      this.emit(definition.operation, to, [], definition);
    else this.emit('move', to, [from]);
  }

  calculate(operation: Calculation, a: Register, b: Register): Register {
    const [left, right] = [this.valueOf(a), this.valueOf(b)];
    if (right !== undefined) return this.withConstant(operation, a, right);
    if (left !== undefined && COMMUTATIVE.has(operation)) return this.withConstant(operation, b, left);
    return this.define(operation, [a, b]);
  }

  withConstant(operation: Calculation, a: Register, operand: number): Register {
    const value = SHIFTS.has(operation) ? operand & 31 : operand | 0;
    const compute = WITH_IMMEDIATE[operation];
    const known = this.valueOf(a);
    if (compute && known !== undefined) return this.constant(compute(known, value));
    if (operation === 'sub') return this.withConstant('add', a, -value);
    if (value === 0 && ['and', 'mul', 'mulhu', 'sltu'].includes(operation)) return ZERO;
    if (operation === 'and' ? value === -1 : value === 0 && compute && operation !== 'slt') return a;
    if (value !== 0 && (value & (value - 1)) === 0) {
      const power = 31 - Math.clz32(value);
      if (operation === 'mul') return this.withConstant('sll', a, power);
      if (operation === 'divu') return this.withConstant('srl', a, power);
      if (operation === 'remu') return this.withConstant('and', a, value - 1);
    }
    const definition = operation === 'add' ? this.definitions.get(a) : undefined;
    if (definition?.operation === 'slot') return this.slotAddress(definition.slot!, definition.immediate + value);
    if (isOffset(definition)) return this.withConstant('add', definition.inputs[0], definition.immediate + value);
    if (compute && fitsImmediate(value)) return this.define(operation, [a], { immediate: value });
    return this.define(operation, [a, this.constant(value)]);
  }

  offset(address: Register, bytes: number): Register {
    return this.withConstant('add', address, bytes);
  }

  load(size: number, signed: boolean, address: Register): Register {
    const operation: Access = size === 4 ? 'lw' : size === 2 ? (signed ? 'lh' : 'lhu') : signed ? 'lb' : 'lbu';
    return this.define(operation, ...this.memoryOperand(address));
  }

  store(size: number, address: Register, value: Register): void {
    const [base, details] = this.memoryOperand(address);
    this.emit(size === 4 ? 'sw' : size === 2 ? 'sh' : 'sb', NONE, [value, ...base], details);
  }

  loadFloat(size: number, address: Register): Register {
    return this.define(size === 4 ? 'flw' : 'fld', ...this.memoryOperand(address), true);
  }

  storeFloat(size: number, address: Register, value: Register): void {
    const [base, details] = this.memoryOperand(address);
    this.emit(size === 4 ? 'fsw' : 'fsd', NONE, [value, ...base], details);
  }

  private memoryOperand(address: Register): [Register[], Details] {
    const definition = this.definitions.get(address);
    const folds = definition?.operation === 'slot' || isOffset(definition);
    return folds ? [[...definition!.inputs], definition!] : [[address], {}];
  }
}

const isOffset = (definition: Instruction | undefined): definition is Instruction & { operation: 'add' } =>
  definition?.operation === 'add' && definition.inputs.length === 1;
