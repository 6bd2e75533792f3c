// The commonest case of all: sums and products, rounded to nearest, once the inexact flag is set.
// A call that passes a double makes the host box it, even if that call is rare. So these make none, and
// repeat a few lines of host-arithmetic.ts instead: sharing them slows a loop of fused operations by a sixth.

import type { Arithmetic, FloatOperation } from './host-arithmetic.ts';
import { BOX, FCSR, type FloatRegisters } from './registers.ts';

type Operations = Record<Arithmetic, FloatOperation>;

export function quickArithmetic({ words, singles, doubles }: FloatRegisters, careful: Operations): Operations {
  const { addSingle, multiplySingle, fuseSingle, addDouble, multiplyDouble, fuseDouble } = careful;
  const { abs, fround } = Math;
  const [fcsr, box] = [FCSR, BOX];

  const isQuick = (word: number): boolean => (word & 0x7000) === 0x7000 && (words[fcsr] & 0xe1) === 1;
  const areBoxed = (word: number): boolean => (words[((word >> 14) & 62) + 1] & words[((word >> 19) & 62) + 1]) === box;

  return {
    ...careful,
    addSingle(word) {
      const sum = singles[(word >> 14) & 62] + singles[(word >> 19) & 62] * (1 - ((word >> 26) & 2));
      if (!isQuick(word) || !areBoxed(word) || !(abs(sum) < 3e38)) return addSingle(word);
      singles[(word >> 6) & 62] = sum;
      words[((word >> 6) & 62) + 1] = box;
      return true;
    },
    multiplySingle(word) {
      const product = singles[(word >> 14) & 62] * singles[(word >> 19) & 62];
      if (!isQuick(word) || !areBoxed(word) || !(abs(product) > 2e-38 && abs(product) < 3e38))
        return multiplySingle(word);
      singles[(word >> 6) & 62] = product;
      words[((word >> 6) & 62) + 1] = box;
      return true;
    },
    fuseSingle(word) {
      const product = singles[(word >> 14) & 62] * singles[(word >> 19) & 62] * (1 - ((word >> 2) & 2));
      const sum = product + singles[(word >> 26) & 62] * (1 - ((word >> 1) & 2));
      // The sum has been rounded already. That matters only if a hair more or less would change the result.
      const isClear = fround(sum * 1.000000000000001) === fround(sum * 0.999999999999999);
      const isPlain = areBoxed(word) && words[((word >> 26) & 62) + 1] === box && abs(sum) > 2e-38 && abs(sum) < 3e38;
      if (!isQuick(word) || !isClear || !isPlain) return fuseSingle(word);
      singles[(word >> 6) & 62] = sum;
      words[((word >> 6) & 62) + 1] = box;
      return true;
    },

    addDouble(word) {
      const sum = doubles[(word >> 15) & 31] + doubles[(word >> 20) & 31] * (1 - ((word >> 26) & 2));
      if (!isQuick(word) || !(abs(sum) < 1e300)) return addDouble(word);
      doubles[(word >> 7) & 31] = sum;
      return true;
    },
    multiplyDouble(word) {
      const product = doubles[(word >> 15) & 31] * doubles[(word >> 20) & 31];
      if (!isQuick(word) || !(abs(product) > 1e-300 && abs(product) < 1e300)) return multiplyDouble(word);
      doubles[(word >> 7) & 31] = product;
      return true;
    },
    fuseDouble(word) {
      const a = doubles[(word >> 15) & 31] * (1 - ((word >> 2) & 2));
      const b = doubles[(word >> 20) & 31];
      const c = doubles[word >>> 27] * (1 - ((word >> 1) & 2));
      const product = a * b;
      const sum = product + c;
      const aHigh = a * 134217729 - (a * 134217729 - a);
      const bHigh = b * 134217729 - (b * 134217729 - b);
      const ofProduct = aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
      const error = product - (sum - (sum - product)) + (c - (sum - product)) + ofProduct;
      const isClear = sum + error * 1.000000000000001 === sum + error * 0.999999999999999;
      if (!isQuick(word) || !isClear || !(abs(product) > 1e-270 && abs(product) < 1e270 && abs(sum) < 1e270))
        return fuseDouble(word);
      doubles[(word >> 7) & 31] = sum + error;
      return true;
    },
  };
}
