// The JavaScript for each instruction. Every operand and result is a signed 32-bit number.

import type { Instruction } from '../encoding/decode.ts';
import { FLOAT_INSTRUCTIONS, type FloatOp } from '../encoding/float-instructions.ts';
import { BOX } from '../fpu/registers.ts';

type Binary = (a: string, b: string) => string;

const isBelow: Binary = (a, b) => `${a} >>> 0 < ${b} >>> 0`;

/** Long multiplication in halves of 16 bits, with `p` and `a` for the carries. `>>` makes an operand signed. */
const highWord =
  (shiftA: string, shiftB: string): Binary =>
  (a, b) =>
    `(p = imul(${a} ${shiftA} 16, ${b} & 65535) + (imul(${a} & 65535, ${b} & 65535) >>> 16) | 0, ` +
    `a = imul(${a} & 65535, ${b} ${shiftB} 16) + (p & 65535) | 0, ` +
    `imul(${a} ${shiftA} 16, ${b} ${shiftB} 16) + (p ${shiftA} 16) + (a ${shiftB} 16) | 0)`;

export const CONDITIONS: Record<string, Binary> = {
  beq: (a, b) => `${a} === ${b}`,
  bne: (a, b) => `${a} !== ${b}`,
  blt: (a, b) => `${a} < ${b}`,
  bge: (a, b) => `${a} >= ${b}`,
  bltu: isBelow,
  bgeu: (a, b) => `${a} >>> 0 >= ${b} >>> 0`,
};

export const ON_REGISTERS: Record<string, Binary> = {
  add: (a, b) => (a === '0' ? b : b === '0' ? a : `${a} + ${b} | 0`),
  sub: (a, b) => `${a} - ${b} | 0`,
  slt: (a, b) => `${a} < ${b} ? 1 : 0`,
  sltu: (a, b) => `${isBelow(a, b)} ? 1 : 0`,
  xor: (a, b) => `${a} ^ ${b}`,
  or: (a, b) => `${a} | ${b}`,
  and: (a, b) => `${a} & ${b}`,
  sll: (a, b) => `${a} << ${b}`,
  srl: (a, b) => `${a} >>> ${b} | 0`,
  sra: (a, b) => `${a} >> ${b}`,
  mul: (a, b) => `imul(${a}, ${b})`,
  mulh: highWord('>>', '>>'),
  mulhsu: highWord('>>', '>>>'),
  mulhu: highWord('>>>', '>>>'),
  div: (a, b) => `${b} === 0 ? -1 : ${a} / ${b} | 0`,
  divu: (a, b) => `${b} === 0 ? -1 : (${a} >>> 0) / (${b} >>> 0) | 0`,
  rem: (a, b) => `${b} === 0 ? ${a} : ${a} % ${b} | 0`,
  remu: (a, b) => `${b} === 0 ? ${a} : (${a} >>> 0) % (${b} >>> 0) | 0`,
};

const { add, slt, sltu, xor, or, and, sll, srl, sra } = ON_REGISTERS;
// prettier-ignore
export const ON_IMMEDIATE: Record<string, Binary> = {
  addi: add, slti: slt, sltiu: sltu, xori: xor, ori: or, andi: and, slli: sll, srli: srl, srai: sra,
};

/** `cell` names the memory at the physical address `p`. `type` is how a DataView gets there, aligned or not. */
export interface Transfer {
  readonly size: number;
  readonly cell: string;
  readonly type: string;
}

const BYTE: Transfer = { size: 1, cell: 'bytes[p]', type: 'Uint8' };
const HALF: Transfer = { size: 2, cell: 'halves[p >> 1]', type: 'Uint16' };
const WORD: Transfer = { size: 4, cell: 'words[p >> 2]', type: 'Int32' };

export const STORES: Record<string, Transfer> = { sb: BYTE, sh: HALF, sw: WORD };
export const LOADS: Record<string, Transfer> = {
  lb: { size: 1, cell: `${BYTE.cell} << 24 >> 24`, type: 'Int8' },
  lh: { size: 2, cell: `${HALF.cell} << 16 >> 16`, type: 'Int16' },
  lbu: BYTE,
  lhu: HALF,
  lw: WORD,
};

/** A statement that reads `cell` into `value`, or writes it there. Only the DataView can go unaligned. */
export function move({ cell, type }: Transfer, value: string, isStore: boolean, isAligned: boolean): string {
  if (isStore) return isAligned ? `${cell} = ${value};` : `view.set${type}(p, ${value}, true);`;
  return `${value} = ${isAligned ? cell : `view.get${type}(p, true)`};`;
}

const DOUBLE: Transfer = { size: 8, cell: 'longs[p >> 3]', type: 'Float64' };

export const FLOAT_TRANSFERS: Record<string, { size: number; isStore: boolean }> = {
  flw: { size: 4, isStore: false },
  fld: { size: 8, isStore: false },
  fsw: { size: 4, isStore: true },
  fsd: { size: 8, isStore: true },
};

/** A double moves in one piece, which the host can forward to its next use. A NaN's bits might not survive that. */
export function moveFloat({ op, rd, rs2 }: Instruction, isAligned: boolean): string {
  const { size, isStore } = FLOAT_TRANSFERS[op];
  const register = isStore ? rs2 : rd;
  const word = (index: number): string => move(WORD, `floats[${2 * register + index}]`, isStore, isAligned);
  if (size === 4) return isStore ? word(0) : `${word(0)} floats[${2 * register + 1}] = ${BOX};`;
  const memory = move(DOUBLE, 'd', isStore, isAligned);
  const [take, give] = isStore ? [`d = doubles[${register}];`, memory] : [memory, `doubles[${register}] = d;`];
  return `${take} if (d === d) { ${give} } else { ${word(0)} p = p + 4 | 0; ${word(1)} }`;
}

export const isFloat = (op: string): op is FloatOp => op in FLOAT_INSTRUCTIONS;
export const isBranch = (op: string): boolean => op in CONDITIONS;
export const isArithmetic = (op: string): boolean => op in ON_REGISTERS || op in ON_IMMEDIATE || op === 'lui';
const isFence = (op: string): boolean => op.startsWith('fence');
const readsTwo = (op: string): boolean => isBranch(op) || op in ON_REGISTERS || op in STORES;
const readsOne = (op: string): boolean => op in ON_IMMEDIATE || op in LOADS || op in FLOAT_TRANSFERS || op === 'jalr';
const readsNone = (op: string): boolean => op === 'lui' || op === 'auipc' || op === 'jal' || isFence(op) || isFloat(op);

/** Atomics, CSRs and traps are left to the interpreter. */
export const isTranslatable = (op: string): boolean => readsTwo(op) || readsOne(op) || readsNone(op);

// Sets of registers have a bit for each, and never include x0.
export const registersRead = ({ op, rs1, rs2 }: Instruction): number =>
  (readsTwo(op) ? (1 << rs1) | (1 << rs2) : readsOne(op) ? 1 << rs1 : 0) & ~1;
export const registersWritten = ({ op, rd }: Instruction): number =>
  isBranch(op) || op in STORES || isFence(op) || (isFloat(op) && FLOAT_INSTRUCTIONS[op].floats[0] === 'rd')
    ? 0
    : (1 << rd) & ~1;
