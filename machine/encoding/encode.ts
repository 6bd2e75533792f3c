// Turns an instruction into its 32-bit machine word: the inverse of decode.
import type { Format } from './formats.ts';
import { INSTRUCTIONS, type Instruction, type LegalOp } from './instructions.ts';

type Operands = Partial<Pick<Instruction, 'rd' | 'rs1' | 'rs2' | 'rs3' | 'imm'>>;

/** Operands mean what they do in a decoded instruction. The caller checks that `imm` is in range. */
export function encode(op: LegalOp, { rd = 0, rs1 = 0, rs2 = 0, rs3 = 0, imm = 0 }: Operands = {}): number {
  const { format, bits } = INSTRUCTIONS[op];
  return (bits | (rd << 7) | (rs1 << 15) | (rs2 << 20) | (rs3 << 27) | immediateBits(format, imm)) >>> 0;
}

/** Scatters an immediate to the places that it has in a word of this format. */
export function immediateBits(format: Format, imm: number): number {
  switch (format) {
    case 'immediate':
    case 'load':
    case 'fence':
    case 'csr':
    case 'csrImmediate':
      return imm << 20;
    case 'shift':
      return (imm & 31) << 20;
    case 'store':
      return ((imm >> 5) << 25) | ((imm & 31) << 7);
    case 'branch':
      return ((imm & 0x1000) << 19) | ((imm & 0x7e0) << 20) | ((imm & 0x1e) << 7) | ((imm & 0x800) >> 4);
    case 'upper':
      return imm & ~0xfff;
    case 'jump':
      return ((imm & 0x100000) << 11) | ((imm & 0x7fe) << 20) | ((imm & 0x800) << 9) | (imm & 0xff000);
    case 'atomic':
    case 'reserve':
      return (imm & 3) << 25;
    case 'roundedUnary':
    case 'rounded':
    case 'fused':
      return imm << 12;
    case 'register':
    case 'unary':
    case 'system':
      return 0;
  }
}
