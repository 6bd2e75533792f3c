// IEEE 754's operations in any rounding mode, worked out in whole numbers of any length. Slow, but plainly right.
// Whether a NaN among the operands is a signalling one is the caller's business.

import { exactly, Flag, Mode, round, roundToUnit, type Exact, type Outcome, type Precision } from './rounding.ts';

/** A quotient or root gets this many more digits than its operand, and a last one that says whether any are left. */
const GUARD = 128;

export const isNegative = (value: number): boolean => value < 0 || Object.is(value, -0);

/** A result that needs no rounding. A NaN that no operand accounts for means that the operation was invalid. */
const special = (result: number, ...operands: number[]): Outcome => [
  result,
  Number.isNaN(result) && !operands.some(Number.isNaN) ? Flag.INVALID : 0,
];

const isOrdinary = (value: number): boolean => value !== 0 && Number.isFinite(value);

function product(a: number, b: number): Exact {
  const [[x, xExponent], [y, yExponent]] = [exactly(a), exactly(b)];
  return [x * y, xExponent + yExponent];
}

export function multiply(a: number, b: number, precision: Precision, mode: number): Outcome {
  return isOrdinary(a) && isOrdinary(b) ? round(product(a, b), precision, mode) : special(a * b, a, b);
}

/** a times b plus c, rounded once. With b = 1 it is an addition. */
export function multiplyAdd(a: number, b: number, c: number, precision: Precision, mode: number): Outcome {
  if (!Number.isFinite(a) || !Number.isFinite(b)) {
    // Zero times infinity is invalid even if c is a NaN.
    return Number.isNaN(a * b) ? special(NaN, a, b) : special(a * b + c, c);
  }
  if (!Number.isFinite(c)) return [c, 0];
  const [[x, xExponent], [y, yExponent]] = [product(a, b), exactly(c)];
  const exponent = Math.min(xExponent, yExponent);
  const sum = (x << BigInt(xExponent - exponent)) + (y << BigInt(yExponent - exponent));
  if (sum !== 0n) return round([sum, exponent], precision, mode);
  const signsAgree = isNegative(a * b) === isNegative(c);
  return [signsAgree ? c : mode === Mode.DOWN ? -0 : 0, 0];
}

export function divide(a: number, b: number, precision: Precision, mode: number): Outcome {
  if (isOrdinary(a) && b === 0) return [a / b, Flag.DIVIDE_BY_ZERO];
  if (!isOrdinary(a) || !isOrdinary(b)) return special(a / b, a, b);
  const [[x, xExponent], [y, yExponent]] = [exactly(Math.abs(a)), exactly(Math.abs(b))];
  const scaled = x << BigInt(GUARD);
  const digits = (scaled / y) | (scaled % y === 0n ? 0n : 1n);
  return round([a < 0 === b < 0 ? digits : -digits, xExponent - yExponent - GUARD], precision, mode);
}

export function squareRoot(a: number, precision: Precision, mode: number): Outcome {
  if (!isOrdinary(a) || a < 0) return special(Math.sqrt(a), a);
  const [x, exponent] = exactly(a);
  const shift = GUARD + (exponent & 1);
  const scaled = x << BigInt(shift);
  // Newton's method, from a little above.
  let root = BigInt(Math.ceil(Math.sqrt(Number(scaled)) * (1 + 1e-15)));
  while (root * root > scaled) root = (root + scaled / root) >> 1n;
  return round([root | (root * root === scaled ? 0n : 1n), (exponent - shift) / 2], precision, mode);
}

export function convert(a: number, precision: Precision, mode: number): Outcome {
  return isOrdinary(a) ? round(exactly(a), precision, mode) : [a, 0];
}

/** What does not fit becomes the nearer limit, and a NaN the upper one. */
export function toInteger(a: number, least: number, most: number, mode: number): Outcome {
  const [magnitude, isInexact] = Number.isFinite(a) ? roundToUnit(exactly(a), 0, mode) : [Infinity, false];
  const whole = a < 0 ? -magnitude : magnitude;
  if (whole < least || whole > most) return [a < 0 ? least : most, Flag.INVALID];
  return [whole, isInexact ? Flag.INEXACT : 0];
}
