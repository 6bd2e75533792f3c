// Reads an instruction's operands, and matches them to a way of writing that instruction.
import { registerNumber } from '../../../machine/encoding/registers.ts';
import type { Slot } from '../syntax.ts';
import type { Assembly } from './assembly.ts';
import type { Cursor } from './cursor.ts';
import type { Expression } from './expression.ts';
import { Mistake } from './statements.ts';

const MODIFIERS = ['hi', 'lo', 'pcrel_hi', 'pcrel_lo'] as const;

export interface Immediate {
  readonly expression: Expression;
  readonly modifier?: (typeof MODIFIERS)[number];
  readonly at: number;
}

export type Operand =
  | { kind: 'register'; register: number; name: string; at: number }
  | { kind: 'memory'; register: number; immediate: Immediate; at: number }
  | { kind: 'value'; immediate: Immediate; at: number };

export interface Operands {
  rd: number;
  rs1: number;
  rs2: number;
  imm: Immediate;
}

const PLT_SUFFIX = /@plt/y;

export function parseOperand(assembly: Assembly, cursor: Cursor): Operand {
  const { at } = cursor;
  const bracketed = cursor.accept('(');
  const name = cursor.optionalName() ?? '';
  const register = registerNumber(name);
  if (register !== undefined) {
    if (bracketed && cursor.accept(')')) return { kind: 'memory', register, immediate: { expression: 0n, at }, at };
    if (!bracketed && (cursor.done || cursor.next === ',')) return { kind: 'register', register, name, at };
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
      return operand.kind === 'value';
    case 'target':
      // A C program is free to call a function `s1`.
      return operand.kind === 'register' || (operand.kind === 'value' && !operand.immediate.modifier);
    case 'imm(rs1)':
      return operand.kind === 'memory';
    case '(rs1)':
      return operand.kind === 'memory' && operand.immediate.expression === 0n;
    default:
      return operand.kind === 'register';
  }
}

/** Stores operands that fit their slots in `into`. */
export function bind(assembly: Assembly, slots: readonly Slot[], operands: readonly Operand[], into: Operands): void {
  slots.forEach((slot, index) => {
    const operand = operands[index];
    if (operand.kind === 'register') {
      if (slot === 'rd' || slot === 'rs1' || slot === 'rs2') into[slot] = operand.register;
      else into.imm = { expression: assembly.symbol(operand.name), at: operand.at };
    } else {
      if (operand.kind === 'memory') into.rs1 = operand.register;
      if (slot !== '(rs1)') into.imm = operand.immediate;
    }
  });
}
