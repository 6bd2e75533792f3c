// Works out floating constants, with the results that the machine's instructions would give.

import { floatBits, floatValue, nearestFloat, signBit } from '../../floating.ts';
import type { Operator } from '../operators.ts';
import { isBool, isSigned, sizeOf, type FloatingType, type Type } from '../types/types.ts';

/** A float's result is rounded twice, which for these operators comes to the same as once. */
const OPERATIONS: Partial<Record<Operator, (left: number, right: number) => number | boolean>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '==': (left, right) => left === right,
  '!=': (left, right) => left !== right,
  '<': (left, right) => left < right,
  '>': (left, right) => left > right,
  '<=': (left, right) => left <= right,
  '>=': (left, right) => left >= right,
};

export const worksOnFloats = (operator: Operator): boolean => operator in OPERATIONS;

export function calculateFloats(operator: Operator, left: bigint, right: bigint, { size }: FloatingType): bigint {
  const result = OPERATIONS[operator]!(floatValue(left, size), floatValue(right, size));
  return typeof result === 'boolean' ? BigInt(result) : floatBits(result, size);
}

/** From one scalar type to another, for the caller to wrap. */
export function convertConstant(value: bigint, from: Type, to: Type): bigint {
  if (from.kind !== 'floating') return to.kind === 'floating' ? nearestFloat(value, 1n, to.size) : value;
  const number = floatValue(value, from.size);
  if (to.kind === 'floating') return floatBits(number, to.size) | (value & signBit(from.size) && signBit(to.size));
  if (isBool(to)) return BigInt(number !== 0);
  // C leaves the rest undefined. As in gcc, what is out of range becomes the nearest end of it, and a NaN zero.
  const beyond = 1n << BigInt(8 * sizeOf(to) - Number(isSigned(to)));
  const least = isSigned(to) ? -beyond : 0n;
  return number < least ? least : number >= beyond ? beyond - 1n : BigInt(Math.trunc(number) || 0);
}
