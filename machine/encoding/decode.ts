// Turns a machine word into the instruction that it encodes.
import { expand } from './compressed.ts';
import { ROUNDING_MODES } from './float-instructions.ts';
import { FIXED_BITS, hasRoundingMode, type Format } from './formats.ts';
import { INSTRUCTIONS, type Instruction, type LegalOp, type Op } from './instructions.ts';

export type { Instruction, Op } from './instructions.ts';

interface Candidate {
  op: LegalOp;
  format: Format;
  bits: number;
  mask: number;
}

/** The major opcode and funct3, which narrow a word down to a few instructions. */
const groupOf = (word: number): number => ((word >> 2) & 0x1f) | ((word >> 7) & 0xe0);

const GROUPS: Candidate[][] = Array.from({ length: 256 }, () => []);
for (const [op, { format, bits }] of Object.entries(INSTRUCTIONS)) {
  const candidate = { op: op as LegalOp, format, bits, mask: FIXED_BITS[format] | 0 };
  const lacksFunct3 = format === 'upper' || format === 'jump';
  for (let funct3 = 0; funct3 < 8; funct3++) {
    const isLegal = hasRoundingMode(format) ? ROUNDING_MODES[funct3] !== undefined : lacksFunct3 || funct3 === 0;
    if (isLegal) GROUPS[groupOf(bits | (funct3 << 12))].push(candidate);
  }
}

const expanded = new Map<number, Instruction>();

/** A compressed instruction is taken from the low 16 bits, and comes back as the instruction that it stands for. */
export function decode(word: number): Instruction {
  if ((word & 3) !== 3) {
    let instruction = expanded.get(word & 0xffff);
    if (!instruction) expanded.set(word & 0xffff, (instruction = expand(word & 0xffff)));
    return instruction;
  }
  for (const { op, format, bits, mask } of GROUPS[groupOf(word)]) {
    if ((word & mask) === bits) return withOperands(op, format, word);
  }
  return full('illegal', 0, 0, 0, 0);
}

function full(op: Op, rd: number, rs1: number, rs2: number, imm: number, rs3 = 0): Instruction {
  return { op, rd, rs1, rs2, rs3, imm, length: 4 };
}

function withOperands(op: LegalOp, format: Format, word: number): Instruction {
  const rd = (word >> 7) & 31;
  const rs1 = (word >> 15) & 31;
  const rs2 = (word >> 20) & 31;
  const rounding = (word >> 12) & 7;
  const sign = word >> 31;
  switch (format) {
    case 'register':
      return full(op, rd, rs1, rs2, 0);
    case 'immediate':
    case 'load':
      return full(op, rd, rs1, 0, word >> 20);
    case 'shift':
      return full(op, rd, rs1, 0, rs2);
    case 'store':
      return full(op, 0, rs1, rs2, ((word >> 25) << 5) | rd);
    case 'branch':
      return full(op, 0, rs1, rs2, (sign << 12) | ((rd & 1) << 11) | ((word >> 20) & 0x7e0) | (rd & 0x1e));
    case 'upper':
      return full(op, rd, 0, 0, word & ~0xfff);
    case 'jump':
      return full(op, rd, 0, 0, (sign << 20) | (word & 0xff000) | ((word >> 9) & 0x800) | ((word >> 20) & 0x7fe));
    case 'atomic':
    case 'reserve':
      return full(op, rd, rs1, rs2, (word >> 25) & 3);
    case 'fence':
      return full(op, 0, 0, 0, word >>> 20);
    case 'system':
      return full(op, 0, 0, 0, 0);
    case 'unary':
      return full(op, rd, rs1, 0, 0);
    case 'roundedUnary':
      return full(op, rd, rs1, 0, rounding);
    case 'rounded':
      return full(op, rd, rs1, rs2, rounding);
    case 'fused':
      return full(op, rd, rs1, rs2, rounding, word >>> 27);
    case 'csr':
    case 'csrImmediate':
      return full(op, rd, rs1, 0, word >>> 20);
  }
}
