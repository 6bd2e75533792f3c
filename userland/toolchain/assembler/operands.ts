// Reads an instruction's operands, and matches them to a way of writing that instruction.
import { ROUNDING_MODES } from '../../../machine/encoding/float-instructions.ts';
import { Csr, floatRegisterNumber, registerNumber } from '../../../machine/encoding/registers.ts';
import { FIELDS_OF, isFloatSlot, type Slot } from '../syntax.ts';
import { inRange, requireConstant, type Assembly } from './assembly.ts';
import { Cursor } from './cursor.ts';
import { constantOf, type Expression } from './expression.ts';
import { Mistake } from './statements.ts';

const MODIFIERS = ['hi', 'lo', 'pcrel_hi', 'pcrel_lo'] as const;

export interface Immediate {
  readonly expression: Expression;
  readonly modifier?: (typeof MODIFIERS)[number];
  readonly at: number;
}

/** Words that have a meaning of their own in some slots, and are symbols in the others. */
type NameKind = 'register' | 'floatRegister' | 'rounding' | 'csr';

export type Operand =
  | { kind: NameKind; number: number; name: string; at: number }
  | { kind: 'memory'; register: number; immediate: Immediate; at: number }
  | { kind: 'value'; immediate: Immediate; at: number };

export interface Operands {
  rd: number;
  rs1: number;
  rs2: number;
  rs3?: number;
  imm: Immediate;
}

const PLT_SUFFIX = /@plt/y;

export const literal = (value: number): Immediate => ({ expression: BigInt(value), at: 0 });

const CONTROL_NAMES = new Map<string | undefined, [NameKind, number]>([
  ...ROUNDING_MODES.map((name, number): [string | undefined, [NameKind, number]] => [name, ['rounding', number]]),
  ...Object.entries(Csr).map(([name, number]): [string, [NameKind, number]] => [name, ['csr', number]]),
]);

function meaningOf(name: string): [NameKind, number] | undefined {
  const [register, floatRegister] = [registerNumber(name), floatRegisterNumber(name)];
  if (register !== undefined) return ['register', register];
  return floatRegister === undefined ? CONTROL_NAMES.get(name) : ['floatRegister', floatRegister];
}

export function parseOperand(assembly: Assembly, cursor: Cursor): Operand {
  const { at } = cursor;
  const bracketed = cursor.accept('(');
  const name = cursor.optionalName() ?? '';
  const meaning = meaningOf(name);
  if (meaning !== undefined) {
    const [kind, number] = meaning;
    if (!bracketed && (cursor.done || cursor.next === ',')) return { kind, number, name, at };
    if (bracketed && kind === 'register' && cursor.accept(')')) {
      return { kind: 'memory', register: number, immediate: { expression: 0n, at }, at };
    }
  }
  cursor.at = at;
  const immediate = parseImmediate(assembly, cursor);
  if (!cursor.accept('(')) return { kind: 'value', immediate, at };
  const base = parseRegister(cursor);
  cursor.expect(')');
  return { kind: 'memory', register: base, immediate, at };
}

export function parseRegister(cursor: Cursor): number {
  const { at } = cursor;
  const name = cursor.name('a register');
  const register = registerNumber(name);
  if (register === undefined) throw new Mistake(`'${name}' is not a register`, at);
  return register;
}

function parseImmediate(assembly: Assembly, cursor: Cursor): Immediate {
  const { at } = cursor;
  const name = cursor.accept('%') ? cursor.name('hi or lo') : undefined;
  const modifier = MODIFIERS.find((known) => known === name);
  if (name && !modifier) throw new Mistake(`%${name} is not supported; there are %${MODIFIERS.join(', %')}`, at);
  const expression = assembly.expression(cursor);
  cursor.match(PLT_SUFFIX);
  return { expression, modifier, at };
}

export function fits(slot: Slot, operand: Operand): boolean {
  switch (slot) {
    case 'imm':
      return operand.kind !== 'register' && operand.kind !== 'memory';
    case 'target':
      // A C program is free to call a function `s1`.
      return operand.kind === 'value' ? !operand.immediate.modifier : operand.kind !== 'memory';
    case 'imm(rs1)':
      return operand.kind === 'memory';
    case '(rs1)':
      return operand.kind === 'memory' && operand.immediate.expression === 0n;
    case 'rounding':
      return operand.kind === 'rounding';
    case 'csr':
    case 'uimm':
      return operand.kind === slot || (operand.kind === 'value' && !operand.immediate.modifier);
    default:
      return operand.kind === (isFloatSlot(slot) ? 'floatRegister' : 'register');
  }
}

/** Stores operands that fit their slots in `into`. */
export function bind(assembly: Assembly, slots: readonly Slot[], operands: readonly Operand[], into: Operands): void {
  slots.forEach((slot, index) => {
    const operand = operands[index];
    if (operand.kind === 'memory') {
      into.rs1 = operand.register;
      if (slot !== '(rs1)') into.imm = operand.immediate;
    } else if (slot === 'imm' || slot === 'target') {
      into.imm =
        operand.kind === 'value'
          ? operand.immediate
          : { expression: assembly.expression(new Cursor(operand.name)), at: operand.at };
    } else {
      const number = operand.kind === 'value' ? smallConstant(slot, operand.immediate) : operand.number;
      for (const field of FIELDS_OF[slot]) {
        if (field === 'imm') into.imm = literal(number);
        else into[field] = number;
      }
    }
  });
}

function smallConstant(slot: Slot, { expression, at }: Immediate): number {
  if (slot === 'csr' && constantOf(expression) === undefined) {
    throw new Mistake(`programs run in user mode, whose control registers are ${Object.keys(Csr).join(', ')}`, at);
  }
  return inRange(requireConstant(expression, false, at), 0, slot === 'csr' ? 0xfff : 31, at);
}
