// The JavaScript for each instruction. Every operand and result is a signed 32-bit number.

import type { Instruction } from '../encoding/decode.ts';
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

export const local = (register: number): string => (register === 0 ? '0' : `x${register}`);
export const literal = (value: number): string => (value < 0 ? `(${value})` : `${value}`);
export const offsetFrom = (base: string, offset: number): string => add(base, literal(offset));

/** `array` has memory in cells of that size. `type` is how a DataView gets there, aligned or not. */
interface Transfer {
  readonly size: number;
  readonly array: string;
  readonly type: string;
}

const BYTE: Transfer = { size: 1, array: 'bytes', type: 'Uint8' };
const HALF: Transfer = { size: 2, array: 'halves', type: 'Uint16' };
const WORD: Transfer = { size: 4, array: 'words', type: 'Int32' };
const DOUBLE: Transfer = { size: 8, array: 'longs', type: 'Float64' };

export const STORES: Record<string, Transfer> = { sb: BYTE, sh: HALF, sw: WORD };
export const LOADS: Record<string, Transfer> = {
  lb: { size: 1, array: 'signedBytes', type: 'Int8' },
  lh: { size: 2, array: 'signedHalves', type: 'Int16' },
  lbu: BYTE,
  lhu: HALF,
  lw: WORD,
};

// Without an index these go to the physical address `p`, which may be unaligned.
export const read = ({ array, type }: Transfer, index: string | undefined): string =>
  index === undefined ? `view.get${type}(p, true)` : `${array}[${index}]`;
export const write = ({ array, type }: Transfer, index: string | undefined, value: string): string =>
  index === undefined ? `view.set${type}(p, ${value}, true);` : `${array}[${index}] = ${value};`;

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
  function move(transfer: Transfer, value: string): string {
    const index = isAligned ? `p >> ${Math.log2(transfer.size)}` : undefined;
    return isStore ? write(transfer, index, value) : `${value} = ${read(transfer, index)};`;
  }
  const word = (index: number): string => move(WORD, `floats[${2 * register + index}]`);
  if (size === 4) return isStore ? word(0) : `${word(0)} floats[${2 * register + 1}] = ${BOX};`;
  const memory = move(DOUBLE, 'd');
  const [take, give] = isStore ? [`d = doubles[${register}];`, memory] : [memory, `doubles[${register}] = d;`];
  return `${take} if (d === d) { ${give} } else { ${word(0)} p = p + 4 | 0; ${word(1)} }`;
}
