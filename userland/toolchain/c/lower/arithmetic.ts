// Arithmetic, comparison and conversion of integers and pointers that are already in registers.

import { newBlock, type Builder } from '../ir/builder.ts';
import type { BasicBlock, Calculation, Register } from '../ir/ir.ts';
import { ZERO } from '../ir/machine.ts';
import type { Arithmetic, Comparison } from '../operators.ts';
import { isBool, isSigned, isWide, sizeOf, type Type } from '../types/types.ts';
import type { Value } from './context.ts';
import { callHelper } from './memory.ts';

const CALCULATIONS: Record<Arithmetic, [unsigned: Calculation, signed?: Calculation]> = {
  '+': ['add'],
  '-': ['sub'],
  '*': ['mul'],
  '/': ['divu', 'div'],
  '%': ['remu', 'rem'],
  '&': ['and'],
  '|': ['or'],
  '^': ['xor'],
  '<<': ['sll'],
  '>>': ['srl', 'sra'],
};
/** The library's 64-bit versions, under libgcc's names. */
const HELPERS: Partial<Record<Calculation, string>> = {
  div: '__divdi3',
  divu: '__udivdi3',
  rem: '__moddi3',
  remu: '__umoddi3',
  sll: '__ashldi3',
  srl: '__lshrdi3',
  sra: '__ashrdi3',
};

/** Fills a word from its lowest `bits`. */
export function extend(builder: Builder, word: Register, bits: number, signed: boolean): Register {
  if (!signed && bits <= 11) return builder.withConstant('and', word, 2 ** bits - 1);
  return builder.withConstant(signed ? 'sra' : 'srl', builder.withConstant('sll', word, 32 - bits), 32 - bits);
}

export const highWord = (builder: Builder, low: Register, signed: boolean): Register =>
  signed ? builder.withConstant('sra', low, 31) : ZERO;

/** A word that is zero only if the whole value is. */
export const anyBits = (builder: Builder, [low, high = ZERO]: Value): Register => builder.calculate('or', low, high);

export function convertValue(builder: Builder, value: Value, from: Type, to: Type): Value {
  if (to.kind === 'void') return [];
  if (to.kind === 'composite') return value;
  if (isBool(to) && !isBool(from)) return [builder.calculate('sltu', ZERO, anyBits(builder, value))];
  const [low] = value;
  if (isWide(to)) return isWide(from) ? value : [low, highWord(builder, low, isSigned(from))];
  const [had, size] = [sizeOf(from), sizeOf(to)];
  const alreadyFits = isSigned(from) === isSigned(to) ? had <= size : had < size && isSigned(to);
  return [size === 4 || alreadyFits ? low : extend(builder, low, 8 * size, isSigned(to))];
}

export function arithmetic(builder: Builder, operator: Arithmetic, a: Value, b: Value, signed: boolean): Value {
  const [ifUnsigned, ifSigned = ifUnsigned] = CALCULATIONS[operator];
  const operation = signed ? ifSigned : ifUnsigned;
  return a.length === 1 ? [builder.calculate(operation, a[0], b[0])] : wideArithmetic(builder, operation, a, b);
}

function wideArithmetic(builder: Builder, operation: Calculation, a: Value, b: Value): Value {
  const calculate = builder.calculate.bind(builder);
  const distance = b.length === 1 ? builder.valueOf(b[0]) : undefined;
  if (distance !== undefined) return wideShift(builder, operation, a, distance & 63);
  if (HELPERS[operation]) return callHelper(builder, HELPERS[operation], [...a, ...b], 2);
  const low = calculate(operation, a[0], b[0]);
  if (operation === 'mul') {
    const crossed = calculate('add', calculate('mul', a[0], b[1]), calculate('mul', a[1], b[0]));
    return [low, calculate('add', calculate('mulhu', a[0], b[0]), crossed)];
  }
  const high = calculate(operation, a[1], b[1]);
  if (operation === 'add') return [low, calculate('add', high, calculate('sltu', low, b[0]))];
  return [low, operation === 'sub' ? calculate('sub', high, calculate('sltu', a[0], b[0])) : high];
}

function wideShift(builder: Builder, operation: Calculation, [low, high]: Value, distance: number): Value {
  const shift = builder.withConstant.bind(builder);
  if (distance === 0) return [low, high];
  if (operation === 'sll') {
    if (distance >= 32) return [ZERO, shift('sll', low, distance - 32)];
    const upper = builder.calculate('or', shift('sll', high, distance), shift('srl', low, 32 - distance));
    return [shift('sll', low, distance), upper];
  }
  if (distance >= 32) return [shift(operation, high, distance - 32), highWord(builder, high, operation === 'sra')];
  const lower = builder.calculate('or', shift('srl', low, distance), shift('sll', high, 32 - distance));
  return [lower, shift(operation, high, distance)];
}

/** Every comparison is == or <, perhaps with its operands swapped or its answer inverted. */
export interface Test {
  readonly kind: 'equal' | 'less' | 'lessUnsigned';
  readonly a: Value;
  readonly b: Value;
  readonly inverted: boolean;
}

export function asTest(operator: Comparison, left: Value, right: Value, signed: boolean): Test {
  const kind = operator === '==' || operator === '!=' ? 'equal' : signed ? 'less' : 'lessUnsigned';
  const [a, b] = operator === '>' || operator === '<=' ? [right, left] : [left, right];
  return { kind, a, b, inverted: operator === '!=' || operator === '<=' || operator === '>=' };
}

export function testValue(builder: Builder, { kind, a, b, inverted }: Test): Register {
  const isZero = (word: Register): Register => builder.withConstant('sltu', word, 1);
  const differences = (): Value => a.map((word, index) => builder.calculate('xor', word, b[index]));
  if (kind === 'equal') {
    const difference = anyBits(builder, differences());
    return inverted ? builder.calculate('sltu', ZERO, difference) : isZero(difference);
  }
  let less = builder.calculate(kind === 'less' ? 'slt' : 'sltu', a.at(-1)!, b.at(-1)!);
  if (a.length === 2) {
    const lowDecides = builder.calculate('and', isZero(differences()[1]), builder.calculate('sltu', a[0], b[0]));
    less = builder.calculate('or', less, lowDecides);
  }
  return builder.withConstant('xor', less, Number(inverted));
}

export function branchOnTest(
  builder: Builder,
  { kind, a, b, inverted }: Test,
  ifTrue: BasicBlock,
  ifFalse: BasicBlock,
): void {
  const [yes, no] = inverted ? [ifFalse, ifTrue] : [ifTrue, ifFalse];
  const branch = kind === 'equal' ? 'beq' : kind === 'less' ? 'blt' : 'bltu';
  if (a.length === 1) return builder.branch(branch, a[0], b[0], yes, no);
  const [highsEqual, highsDiffer] = [newBlock(), kind === 'equal' ? no : newBlock()];
  builder.branch('beq', a[1], b[1], highsEqual, highsDiffer);
  builder.start(highsEqual);
  builder.branch(kind === 'equal' ? 'beq' : 'bltu', a[0], b[0], yes, no);
  if (kind === 'equal') return;
  builder.start(highsDiffer);
  builder.branch(branch, a[1], b[1], yes, no);
}
