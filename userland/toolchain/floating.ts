// IEEE 754's formats of 4 and 8 bytes. A number is kept as its bits, so that a NaN keeps its sign.

export type FloatSize = 4 | 8;

const FORMATS = { 4: { precision: 24, leastPower: -149 }, 8: { precision: 53, leastPower: -1074 } };
/** Beyond this, every number is zero or infinite. It keeps the exact fractions small. */
const FARTHEST_POWER = 1200;
const DECIMAL = /^(?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d+))?$/i;
const HEXADECIMAL = /^0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)p([-+]?\d+)$/i;

const view = new DataView(new ArrayBuffer(8));
const bitLength = (value: bigint): number => value.toString(2).length;

export const signBit = (size: FloatSize): bigint => 1n << BigInt(8 * size - 1);

export function floatValue(bits: bigint, size: FloatSize): number {
  view.setBigUint64(0, bits, true);
  return size === 4 ? view.getFloat32(0, true) : view.getFloat64(0, true);
}

/** Rounds to the nearest. A NaN becomes the one that RISC-V's arithmetic gives. */
export function floatBits(value: number, size: FloatSize): bigint {
  if (Number.isNaN(value)) return size === 4 ? 0x7fc00000n : 0x7ff8n << 48n;
  if (size === 4) view.setFloat32(0, value, true);
  else view.setFloat64(0, value, true);
  return BigInt.asUintN(8 * size, view.getBigUint64(0, true));
}

/** The nearest number to a fraction, rounded once, with ties to even. `denominator` is positive. */
export function nearestFloat(numerator: bigint, denominator: bigint, size: FloatSize): bigint {
  if (numerator <= 0n) return numerator && nearestFloat(-numerator, denominator, size) | signBit(size);
  const { precision, leastPower } = FORMATS[size];
  // What the last bit counts is 2 to this power, or to the next.
  let power = Math.max(bitLength(numerator) - bitLength(denominator) - precision, leastPower);
  const top = power < 0 ? numerator << BigInt(-power) : numerator;
  let bottom = power > 0 ? denominator << BigInt(power) : denominator;
  if ((top / bottom) >> BigInt(precision)) [bottom, power] = [2n * bottom, power + 1];
  const [whole, twiceRest] = [top / bottom, 2n * (top % bottom)];
  const roundsUp = twiceRest + (whole & 1n) > bottom;
  return floatBits(Number(whole + BigInt(roundsUp)) * 2 ** power, size);
}

/** Reads `1.5e3` or `0x1.8p3`, without a sign. */
export function parseFloatBits(text: string, size: FloatSize): bigint | undefined {
  const hexadecimal = HEXADECIMAL.exec(text);
  const match = hexadecimal ?? DECIMAL.exec(text);
  if (!match) return undefined;
  const [, whole, fraction, exponent = '0'] = match;
  const [prefix, base, perDigit] = hexadecimal ? ['0x', 2n, 4] : ['', 10n, 1];
  const digits = BigInt(prefix + whole + fraction);
  const least = -FARTHEST_POWER - perDigit * (whole.length + fraction.length);
  const power = Math.min(Math.max(Number(exponent) - perDigit * fraction.length, least), FARTHEST_POWER);
  const scale = base ** BigInt(Math.abs(power));
  return power < 0 ? nearestFloat(digits, scale, size) : nearestFloat(digits * scale, 1n, size);
}
