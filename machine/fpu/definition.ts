// What each computing instruction of F and D does, in every case.

import type { Instruction } from '../encoding/decode.ts';
import { DYNAMIC_ROUNDING, FLOAT_INSTRUCTIONS, type FloatOp } from '../encoding/float-instructions.ts';
import { hasRoundingMode } from '../encoding/formats.ts';
import { convert, divide, isNegative, multiply, multiplyAdd, squareRoot, toInteger } from './arithmetic.ts';
import { BOX, FCSR, MODE_SHIFT, type FloatRegisters } from './registers.ts';
import { DOUBLE, Flag, Mode, powerOfTwo, SINGLE, type Outcome, type Precision } from './rounding.ts';

const SIGN = 1 << 31;
const precisionNamed = (suffix: string): Precision => (suffix === 'd' ? DOUBLE : SINGLE);

/** Returns false, with nothing done, if the instruction is illegal: it asks for `frm`, which holds no mode. */
export function executeExactly(instruction: Instruction, f: FloatRegisters, x: Int32Array): boolean {
  const { op, rd, rs1, rs2, imm } = instruction;
  const { format, floats } = FLOAT_INSTRUCTIONS[op as FloatOp];
  const mode = hasRoundingMode(format) && imm === DYNAMIC_ROUNDING ? f.words[FCSR] >> MODE_SHIFT : imm;
  if (mode > Mode.NEAREST_AWAY) return false;
  const [name, to, from = to] = op.split('.');
  const precision = precisionNamed(from);

  if (op === 'fmv.x.w') x[rd] = f.words[2 * rs1];
  else if (op === 'fmv.w.x') f.writeBits(rd, x[rs1], BOX);
  else if (name === 'fclass') x[rd] = 1 << classOf(f, rs1, precision);
  else if (name.startsWith('fsgnj')) {
    const [a, b] = [f.top(rs1, precision), f.top(rs2, precision)];
    const top = (a & ~SIGN) | (SIGN & (name === 'fsgnj' ? b : name === 'fsgnjn' ? ~b : a ^ b));
    if (precision === SINGLE) f.writeBits(rd, top, BOX);
    else f.writeBits(rd, f.words[2 * rs1], top);
  } else {
    const sources = floats.filter((operand) => operand !== 'rd').map((operand) => instruction[operand]);
    const integer = from === 'wu' ? x[rs1] >>> 0 : x[rs1];
    const operands = sources.length > 0 ? sources.map((register) => f.read(register, precision)) : [integer];
    const [value, flags] = compute(name, to, operands, mode);
    f.words[FCSR] |= flags | (sources.some((register) => f.isSignalling(register, precision)) ? Flag.INVALID : 0);
    if (floats[0] === 'rd') f.write(rd, precisionNamed(to), value);
    else x[rd] = value;
  }
  return true;
}

// prettier-ignore
function compute(name: string, to: string, [a, b, c]: number[], mode: number): Outcome {
  const precision = precisionNamed(to);
  const unordered = Number.isNaN(a) || Number.isNaN(b) ? Flag.INVALID : 0;
  switch (name) {
    case 'fadd': return multiplyAdd(a, 1, b, precision, mode);
    case 'fsub': return multiplyAdd(a, 1, -b, precision, mode);
    case 'fmul': return multiply(a, b, precision, mode);
    case 'fdiv': return divide(a, b, precision, mode);
    case 'fsqrt': return squareRoot(a, precision, mode);
    case 'fmadd': return multiplyAdd(a, b, c, precision, mode);
    case 'fmsub': return multiplyAdd(a, b, -c, precision, mode);
    case 'fnmsub': return multiplyAdd(-a, b, c, precision, mode);
    case 'fnmadd': return multiplyAdd(-a, b, -c, precision, mode);
    case 'fmin': return [Number.isNaN(a) ? b : Number.isNaN(b) ? a : Math.min(a, b), 0];
    case 'fmax': return [Number.isNaN(a) ? b : Number.isNaN(b) ? a : Math.max(a, b), 0];
    case 'feq': return [Number(a === b), 0];
    case 'flt': return [Number(a < b), unordered];
    case 'fle': return [Number(a <= b), unordered];
  }
  if (to === 'w') return toInteger(a, -0x80000000, 0x7fffffff, mode);
  return to === 'wu' ? toInteger(a, 0, 0xffffffff, mode) : convert(a, precision, mode);
}

/** 0 to 7 run from minus infinity, through the normal and subnormal numbers and the zeros, to plus infinity. */
function classOf(f: FloatRegisters, register: number, precision: Precision): number {
  const value = f.read(register, precision);
  if (Number.isNaN(value)) return f.isSignalling(register, precision) ? 8 : 9;
  const size = Math.abs(value);
  const rank = size === 0 ? 0 : size < powerOfTwo(precision.leastExponent) ? 1 : size < Infinity ? 2 : 3;
  return isNegative(value) ? 3 - rank : 4 + rank;
}
