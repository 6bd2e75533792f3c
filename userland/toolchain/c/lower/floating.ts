// Floats and doubles in the floating registers, and on their way to and from the integer ones.

import { floatBits, floatValue } from '../../floating.ts';
import type { FloatCalculation, Register } from '../ir/ir.ts';
import { isComparison, type Operator } from '../operators.ts';
import { DOUBLE, INT, isBool, isSigned, isWide, type FloatingType, type Type } from '../types/types.ts';
import { convertValue } from './arithmetic.ts';
import type { Lowering, Value } from './context.ts';
import { callHelper, loadWords } from './memory.ts';

const NAMES: Partial<Record<Operator, string>> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '==': 'eq',
  '!=': 'eq',
  '<': 'lt',
  '>': 'lt',
  '<=': 'le',
  '>=': 'le',
};

const format = ({ size }: FloatingType): string => (size === 4 ? 's' : 'd');
const wordFormat = (type: Type): string => (isSigned(type) ? 'w' : 'wu');
const float = (lowering: Lowering, operation: FloatCalculation, ...inputs: Register[]): Register =>
  lowering.define(operation, inputs, {}, true);

export function floatConstant(lowering: Lowering, bits: bigint, { size }: FloatingType): Register {
  if (size === 4) return float(lowering, 'fmv.w.x', lowering.constant(Number(bits)));
  const whole = floatValue(bits, size) | 0;
  if (floatBits(whole, size) === bits) return float(lowering, 'fcvt.d.w', lowering.constant(whole));
  return lowering.define('double', [], { symbol: `0x${bits.toString(16)}` }, true);
}

export const negate = (lowering: Lowering, value: Register, type: FloatingType): Register =>
  float(lowering, `fneg.${format(type)}`, value);

/** A comparison gives an integer. */
export function floatOperation(
  lowering: Lowering,
  operator: Operator,
  a: Register,
  b: Register,
  type: FloatingType,
): Register {
  const operation: FloatCalculation = `f${NAMES[operator]}.${format(type)}`;
  if (!isComparison(operator)) return float(lowering, operation, a, b);
  const holds = lowering.define(operation, operator[0] === '>' ? [b, a] : [a, b]);
  return lowering.withConstant('xor', holds, Number(operator === '!='));
}

export function floatAsWords(lowering: Lowering, value: Register, { size }: FloatingType): Value {
  if (size === 4) return [lowering.define('fmv.x.w', [value])];
  const definition = lowering.definitionOf(value);
  if (definition?.operation === 'join') return [...definition.inputs];
  // RV32 has no instruction that moves a double between the two kinds of register.
  const address = lowering.slotAddress(lowering.passage);
  lowering.storeFloat(size, address, value);
  return loadWords(lowering, address, size);
}

export const floatFromWords = (lowering: Lowering, words: Value, { size }: FloatingType): Register =>
  size === 4
    ? float(lowering, 'fmv.w.x', ...words)
    : lowering.define('join', [...words], { slot: lowering.passage }, true);

/** Those of 64-bit integers are the library's, under libgcc's names. */
export function convertToFloat(lowering: Lowering, value: Value, from: Type, to: FloatingType): Register {
  if (from.kind === 'floating')
    return from.size === to.size ? value[0] : float(lowering, `fcvt.${format(to)}.${format(from)}`, value[0]);
  if (!isWide(from)) return float(lowering, `fcvt.${format(to)}.${wordFormat(from)}`, value[0]);
  const helper = `__float${isSigned(from) ? '' : 'un'}di${format(to)}f`;
  return floatFromWords(lowering, callHelper(lowering, helper, value, to.size / 4), to);
}

export function convertFromFloat(lowering: Lowering, value: Register, from: FloatingType, to: Type): Value {
  if (isBool(to)) return [floatOperation(lowering, '!=', value, floatConstant(lowering, 0n, from), from)];
  if (!isWide(to))
    return convertValue(lowering, [lowering.define(`fcvt.${wordFormat(to)}.${format(from)}`, [value])], INT, to);
  const words = floatAsWords(lowering, convertToFloat(lowering, [value], from, DOUBLE), DOUBLE);
  return callHelper(lowering, `__fix${isSigned(to) ? '' : 'uns'}dfdi`, words, 2);
}
