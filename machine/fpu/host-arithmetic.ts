// The common case of floating point, on the host's arithmetic: rounding to nearest, far from the ends of the range.
// The host has no flags and no fused multiply-add, so both come from the rounding errors, worked out exactly.
//
// Each operation takes only its instruction's word, so that the host never has to box a number to pass it.

import { BOX, FCSR, type FloatRegisters } from './registers.ts';
import { Flag, SINGLE } from './rounding.ts';

/** Executes the instruction `word`. Returns false, with nothing done, if it is illegal. */
export type FloatOperation = (word: number) => boolean;

export type Arithmetic = `${'add' | 'multiply' | 'divide' | 'root' | 'fuse'}${'Single' | 'Double'}`;

export function hostArithmetic(f: FloatRegisters, otherwise: FloatOperation): Record<Arithmetic, FloatOperation> {
  const { words, singles, doubles } = f;
  const { abs, fround, sqrt } = Math;
  // Under their global names, NaN and Infinity would cost the host a boxed number.
  const [nan, infinity] = [NaN, Infinity];
  const [fcsr, box, inexact, largestSingle] = [FCSR, BOX, Flag.INEXACT, SINGLE.largest];

  const roundsToNearest = (word: number): boolean => ((word & 0x7000) === 0x7000 ? words[fcsr] < 32 : !(word & 0x7000));
  /** Flags are sticky, so once a result has been inexact there is no need to ask about the others. */
  const isExactSoFar = (): boolean => (words[fcsr] & inexact) === 0;
  const single = (field: number): number => (words[((field & 31) << 1) + 1] === box ? singles[(field & 31) << 1] : nan);

  const isExactSum = (a: number, b: number, sum: number): boolean => sum - a === b && sum - b === a;
  const isModerate = (value: number): boolean => abs(value) > 1e-270 && abs(value) < 1e270;
  const isNormalSingle = (value: number): boolean => abs(value) > 1.2e-38 && abs(value) <= largestSingle;

  const sumError = (a: number, b: number, sum: number): number => (abs(a) > abs(b) ? b - (sum - a) : a - (sum - b));

  /** Dekker's method: the products of halves of 26 bits are exact. NaN if an operand is too large to be split. */
  const productError = (a: number, b: number, product: number): number => {
    const aHigh = a * 134217729 - (a * 134217729 - a);
    const bHigh = b * 134217729 - (b * 134217729 - b);
    return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
  };

  const giveSingle = (word: number, value: number, isExact: boolean): true => {
    singles[(word >> 6) & 62] = value;
    words[((word >> 6) & 62) + 1] = box;
    if (!isExact && isExactSoFar()) words[fcsr] |= inexact;
    return true;
  };

  /** For a double that is exact just if `a` times `b` is `product`. */
  const giveDouble = (word: number, value: number, a: number, b: number, product: number): boolean => {
    if (isExactSoFar()) {
      const error = a * b === product ? productError(a, b, product) : 1;
      if (error !== error) return otherwise(word);
      if (error !== 0) words[fcsr] |= inexact;
    }
    doubles[(word >> 7) & 31] = value;
    return true;
  };

  // Bit 27 of the word makes an addition a subtraction. In a fused one, bit 3 negates the product and bit 2 the addend.
  // A double has over twice a single's digits, so rounding to it first does no harm, except in a fused operation.
  return {
    addSingle(word) {
      const a = single(word >> 15);
      const b = single(word >> 20) * (1 - ((word >> 26) & 2));
      const sum = fround(a + b);
      if (!roundsToNearest(word) || !(abs(sum) <= largestSingle)) return otherwise(word);
      return giveSingle(word, sum, isExactSoFar() && isExactSum(a, b, sum));
    },
    multiplySingle(word) {
      const product = single(word >> 15) * single(word >> 20);
      if (!roundsToNearest(word) || !(isNormalSingle(product) || product === 0)) return otherwise(word);
      return giveSingle(word, product, fround(product) === product);
    },
    divideSingle(word) {
      const a = single(word >> 15);
      const b = single(word >> 20);
      const quotient = a / b;
      if (!roundsToNearest(word) || !(isNormalSingle(quotient) || (a === 0 && quotient === 0))) return otherwise(word);
      return giveSingle(word, quotient, a === 0 || fround(quotient) * b === a);
    },
    rootSingle(word) {
      const a = single(word >> 15);
      const root = fround(sqrt(a));
      return roundsToNearest(word) && a >= 0 ? giveSingle(word, root, root * root === a) : otherwise(word);
    },
    fuseSingle(word) {
      const product = single(word >> 15) * single(word >> 20) * (1 - ((word >> 2) & 2));
      const c = single(word >> 27) * (1 - ((word >> 1) & 2));
      const sum = product + c;
      const rounded = fround(sum);
      if (!roundsToNearest(word) || !(isNormalSingle(sum) || sum === 0)) return otherwise(word);
      if (rounded === sum) return giveSingle(word, sum, isExactSum(product, c, sum));
      const mirrored = sum + (sum - rounded);
      const isFalseTie = fround(mirrored) === mirrored && !isExactSum(product, c, sum);
      return isFalseTie ? otherwise(word) : giveSingle(word, sum, false);
    },

    addDouble(word) {
      const a = doubles[(word >> 15) & 31];
      const b = doubles[(word >> 20) & 31] * (1 - ((word >> 26) & 2));
      const sum = a + b;
      if (!roundsToNearest(word) || !(abs(sum) < infinity)) return otherwise(word);
      if (isExactSoFar() && !isExactSum(a, b, sum)) words[fcsr] |= inexact;
      doubles[(word >> 7) & 31] = sum;
      return true;
    },
    multiplyDouble(word) {
      const a = doubles[(word >> 15) & 31];
      const b = doubles[(word >> 20) & 31];
      const product = a * b;
      const isPlain = isModerate(product) || (product === 0 && (a === 0 || b === 0));
      return roundsToNearest(word) && isPlain ? giveDouble(word, product, a, b, product) : otherwise(word);
    },
    divideDouble(word) {
      const a = doubles[(word >> 15) & 31];
      const b = doubles[(word >> 20) & 31];
      const quotient = a / b;
      const isPlain = a === 0 ? isModerate(b) : isModerate(a) && isModerate(quotient);
      return roundsToNearest(word) && isPlain ? giveDouble(word, quotient, quotient, b, a) : otherwise(word);
    },
    rootDouble(word) {
      const a = doubles[(word >> 15) & 31];
      const root = sqrt(a);
      const isPlain = isModerate(a) ? a > 0 : a === 0;
      return roundsToNearest(word) && isPlain ? giveDouble(word, root, root, root, a) : otherwise(word);
    },
    fuseDouble(word) {
      const a = doubles[(word >> 15) & 31] * (1 - ((word >> 2) & 2));
      const b = doubles[(word >> 20) & 31];
      const c = doubles[word >>> 27] * (1 - ((word >> 1) & 2));
      const product = a * b;
      const sum = product + c;
      // The true result is the sum and these two errors.
      const first = productError(a, b, product);
      const second = sumError(product, c, sum);
      const error = first + second;
      const result = error === 0 ? sum : sum + error;
      const isPlain = (isModerate(product) || a === 0 || b === 0) && abs(result) < 1e270;
      if (!roundsToNearest(word) || !isPlain) return otherwise(word);
      // Adding the errors has rounded too. That matters only if a hair more or less would change the result.
      const isClear = sum + error * (1 + 1e-15) === sum + error * (1 - 1e-15);
      if (!isClear && !isExactSum(first, second, error)) return otherwise(word);
      if (isExactSoFar() && !(isExactSum(first, second, error) && isExactSum(sum, error, result)))
        words[fcsr] |= inexact;
      doubles[(word >> 7) & 31] = result;
      return true;
    },
  };
}
