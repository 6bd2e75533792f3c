// The floating-point registers, seen as numbers. A single is "boxed": it fills the low word, under a word of ones.

import { FLOAT_WORDS } from '../hardware.ts';
import { SINGLE, type Precision } from './rounding.ts';

/** The place of fcsr among the words. It holds the rounding mode above the five flags. */
export const FCSR = FLOAT_WORDS - 1;
export const MODE_SHIFT = 5;
export const BOX = -1;

// The top words of the NaN that every operation gives. The lowest bit set in each is the one that makes a NaN quiet.
const SINGLE_NAN = 0x7fc00000;
const DOUBLE_NAN = 0x7ff80000;

export class FloatRegisters {
  readonly singles: Float32Array;
  readonly doubles: Float64Array;

  constructor(readonly words: Int32Array) {
    this.singles = new Float32Array(words.buffer, 0, 64);
    this.doubles = new Float64Array(words.buffer, 0, 32);
  }

  /** The word that has the sign. A single that is not boxed counts as a NaN. */
  top(register: number, precision: Precision): number {
    const high = this.words[2 * register + 1];
    return precision !== SINGLE ? high : high === BOX ? this.words[2 * register] : SINGLE_NAN;
  }

  read(register: number, precision: Precision): number {
    if (precision !== SINGLE) return this.doubles[register];
    return this.words[2 * register + 1] === BOX ? this.singles[2 * register] : NaN;
  }

  isSignalling(register: number, precision: Precision): boolean {
    const nan = precision === SINGLE ? SINGLE_NAN : DOUBLE_NAN;
    return Number.isNaN(this.read(register, precision)) && (this.top(register, precision) & nan) !== nan;
  }

  /** The host may change the bits of a NaN as it likes, so those never pass through a number. */
  writeBits(register: number, low: number, high: number): void {
    this.words[2 * register] = low;
    this.words[2 * register + 1] = high;
  }

  write(register: number, precision: Precision, value: number): void {
    if (precision === SINGLE) this.writeBits(register, SINGLE_NAN, BOX);
    else this.writeBits(register, 0, DOUBLE_NAN);
    if (Number.isNaN(value)) return;
    if (precision === SINGLE) this.singles[2 * register] = value;
    else this.doubles[register] = value;
  }
}
