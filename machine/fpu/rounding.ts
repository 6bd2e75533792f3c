// Exact numbers, and how IEEE 754 rounds one to a single or a double.

/** The exceptions, as the bits of `fflags`. */
export const Flag = { INEXACT: 1, UNDERFLOW: 2, OVERFLOW: 4, DIVIDE_BY_ZERO: 8, INVALID: 16 } as const;
export const Mode = { NEAREST_EVEN: 0, TOWARD_ZERO: 1, DOWN: 2, UP: 3, NEAREST_AWAY: 4 } as const;

export interface Precision {
  readonly bits: number;
  /** The exponent of the smallest normal number. */
  readonly leastExponent: number;
  readonly largest: number;
}

export const SINGLE: Precision = { bits: 24, leastExponent: -126, largest: 3.4028234663852886e38 };
export const DOUBLE: Precision = { bits: 53, leastExponent: -1022, largest: Number.MAX_VALUE };

/** `digits` times two to the `exponent`. */
export type Exact = readonly [digits: bigint, exponent: number];
/** A double can hold any single, so one type serves both. */
export type Outcome = readonly [value: number, flags: number];

const scratch = new DataView(new ArrayBuffer(8));

export function exactly(finite: number): Exact {
  scratch.setFloat64(0, finite);
  const biased = (scratch.getUint16(0) >> 4) & 0x7ff;
  const digits = BigInt.asUintN(52, scratch.getBigUint64(0)) | (biased === 0 ? 0n : 1n << 52n);
  return [finite < 0 ? -digits : digits, Math.max(biased, 1) - 1075];
}

/** The language does not promise that `2 ** exponent` is exact. */
export function powerOfTwo(exponent: number): number {
  if (exponent > 1023) return Infinity;
  scratch.setBigUint64(0, exponent < -1022 ? 1n << BigInt(exponent + 1074) : BigInt(exponent + 1023) << 52n);
  return scratch.getFloat64(0);
}

/** Whether a mode takes every inexact number of this sign away from zero. */
const isOutward = (mode: number, isNegative: boolean): boolean => mode === (isNegative ? Mode.DOWN : Mode.UP);

/** The magnitude of a number in whole units of two to the `unit`, and whether anything was lost. */
export function roundToUnit(
  [digits, exponent]: Exact,
  unit: number,
  mode: number,
): [units: number, isInexact: boolean] {
  const magnitude = digits < 0n ? -digits : digits;
  if (unit <= exponent) return [Number(magnitude << BigInt(exponent - unit)), false];
  const dropped = BigInt(unit - exponent);
  const kept = magnitude >> dropped;
  const [rest, half] = [magnitude - (kept << dropped), 1n << (dropped - 1n)];
  let goesUp = rest > 0n && isOutward(mode, digits < 0n);
  if (mode === Mode.NEAREST_EVEN) goesUp = rest > half || (rest === half && (kept & 1n) === 1n);
  if (mode === Mode.NEAREST_AWAY) goesUp = rest >= half;
  return [Number(goesUp ? kept + 1n : kept), rest > 0n];
}

/** For any number but zero, whose sign is for the operation to choose. */
export function round(exact: Exact, { bits, leastExponent, largest }: Precision, mode: number): Outcome {
  const [digits, exponent] = exact;
  const sign = digits < 0n ? -1 : 1;
  const topExponent = exponent + (digits < 0n ? -digits : digits).toString(2).length - 1;
  const unit = Math.max(topExponent, leastExponent) - bits + 1;
  const [units, isInexact] = roundToUnit(exact, unit, mode);
  const magnitude = units * powerOfTwo(unit);
  if (magnitude > largest) {
    const isInfinite = mode === Mode.NEAREST_EVEN || mode === Mode.NEAREST_AWAY || isOutward(mode, sign < 0);
    return [sign * (isInfinite ? Infinity : largest), Flag.OVERFLOW | Flag.INEXACT];
  }
  if (!isInexact) return [sign * magnitude, 0];
  // RISC-V judges underflow after rounding, as if the exponent had no lower limit.
  const reachesNormal = topExponent === leastExponent - 1 && roundToUnit(exact, unit - 1, mode)[0] === powerOfTwo(bits);
  return [sign * magnitude, Flag.INEXACT | (topExponent < leastExponent && !reachesNormal ? Flag.UNDERFLOW : 0)];
}
