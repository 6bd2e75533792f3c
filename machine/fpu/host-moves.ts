// The common case of the floating-point instructions that compare, convert and move, on the host's own numbers.

import type { FloatOperation } from './host-arithmetic.ts';
import { BOX, FCSR, type FloatRegisters } from './registers.ts';
import { Flag, SINGLE } from './rounding.ts';

type Move = 'injectSign' | 'choose' | 'compare' | 'truncate' | 'fromInteger' | 'resize' | 'toBits' | 'fromBits';

export function hostMoves(f: FloatRegisters, x: Int32Array, otherwise: FloatOperation): Record<Move, FloatOperation> {
  const { words, singles, doubles } = f;
  const { abs, fround, max, min, trunc } = Math;
  const [nan, fcsr, box, inexact, largestSingle] = [NaN, FCSR, BOX, Flag.INEXACT, SINGLE.largest];

  const isDouble = (word: number): boolean => (word & (1 << 25)) !== 0;
  const isUnsigned = (word: number): boolean => (word & (1 << 20)) !== 0;
  const funct3 = (word: number): number => (word >> 12) & 7;

  const read = (field: number, asDouble: boolean): number => {
    if (asDouble) return doubles[field & 31];
    return words[((field & 31) << 1) + 1] === box ? singles[(field & 31) << 1] : nan;
  };

  const give = (word: number, value: number): true => {
    if (isDouble(word)) {
      doubles[(word >> 7) & 31] = value;
    } else {
      singles[(word >> 6) & 62] = value;
      words[((word >> 6) & 62) + 1] = box;
    }
    return true;
  };

  const convert = (word: number, value: number): boolean => {
    const roundsToNearest = funct3(word) === 7 ? words[fcsr] < 32 : funct3(word) === 0;
    const fits = value === 0 || (abs(value) > 1.2e-38 && abs(value) <= largestSingle);
    if (!roundsToNearest || !fits) return otherwise(word);
    if (!isDouble(word) && fround(value) !== value) words[fcsr] |= inexact;
    return give(word, value);
  };

  return {
    injectSign(word) {
      const a = read(word >> 15, isDouble(word));
      const b = read(word >> 20, isDouble(word));
      if (a !== a || b !== b) return otherwise(word);
      const top = isDouble(word) ? 1 : 0;
      const aSign = funct3(word) === 2 ? 0 : words[((word >> 14) & 62) + top] >>> 31;
      const bSign = (words[((word >> 19) & 62) + top] >>> 31) ^ (funct3(word) & 1);
      return give(word, a * (1 - 2 * (aSign ^ bSign)));
    },
    choose(word) {
      const a = read(word >> 15, isDouble(word));
      const b = read(word >> 20, isDouble(word));
      return a !== a || b !== b ? otherwise(word) : give(word, funct3(word) === 0 ? min(a, b) : max(a, b));
    },
    compare(word) {
      const a = read(word >> 15, isDouble(word));
      const b = read(word >> 20, isDouble(word));
      if (a !== a || b !== b) return otherwise(word);
      x[(word >> 7) & 31] = +(funct3(word) === 0 ? a <= b : funct3(word) === 1 ? a < b : a === b);
      return true;
    },
    truncate(word) {
      const a = read(word >> 15, isDouble(word));
      const fits = isUnsigned(word) ? a > -1 && a < 0x100000000 : abs(a) < 0x80000000;
      if (funct3(word) !== 1 || !fits) return otherwise(word);
      if (trunc(a) !== a) words[fcsr] |= inexact;
      x[(word >> 7) & 31] = a;
      return true;
    },
    fromInteger: (word) => convert(word, isUnsigned(word) ? x[(word >> 15) & 31] >>> 0 : x[(word >> 15) & 31]),
    resize: (word) => convert(word, read(word >> 15, !isDouble(word))),
    toBits(word) {
      x[(word >> 7) & 31] = words[(word >> 14) & 62];
      return true;
    },
    fromBits(word) {
      f.writeBits((word >> 7) & 31, x[(word >> 15) & 31], box);
      return true;
    },
  };
}
