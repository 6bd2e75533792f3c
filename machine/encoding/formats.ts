// The shapes of a 32-bit instruction: which of its fields are operands. Every other bit is fixed by the instruction.

export type Format =
  | 'register' // rd, rs1, rs2
  | 'immediate' // rd, rs1, 12-bit imm
  | 'shift' // rd, rs1, 5-bit imm
  | 'load' // rd, imm(rs1)
  | 'store' // rs2, imm(rs1)
  | 'branch' // rs1, rs2, imm
  | 'upper' // rd, imm
  | 'jump' // rd, imm
  | 'atomic' // rd, rs2, (rs1), and the ordering bits in imm
  | 'reserve' // rd, (rs1), and the ordering bits in imm
  | 'fence' // mode, predecessors and successors in imm
  | 'system' // none
  | 'unary' // rd, rs1
  | 'roundedUnary' // rd, rs1, and the rounding mode in imm
  | 'rounded' // rd, rs1, rs2, and the rounding mode in imm
  | 'fused' // rd, rs1, rs2, rs3, and the rounding mode in imm
  | 'csr' // rd, the CSR's number in imm, rs1
  | 'csrImmediate'; // rd, the CSR's number in imm, and a 5-bit value in rs1

export const FIXED_BITS: Record<Format, number> = {
  register: 0xfe00707f,
  immediate: 0x707f,
  shift: 0xfe00707f,
  load: 0x707f,
  store: 0x707f,
  branch: 0x707f,
  upper: 0x7f,
  jump: 0x7f,
  atomic: 0xf800707f,
  reserve: 0xf9f0707f,
  fence: 0x707f,
  system: 0xffffffff,
  unary: 0xfff0707f,
  roundedUnary: 0xfff0007f,
  rounded: 0xfe00007f,
  fused: 0x0600007f,
  csr: 0x707f,
  csrImmediate: 0x707f,
};

export const hasRoundingMode = (format: Format): boolean =>
  format === 'rounded' || format === 'roundedUnary' || format === 'fused';

export type RegisterOperand = 'rd' | 'rs1' | 'rs2' | 'rs3';

export interface Encoding {
  readonly format: Format;
  /** The instruction's word with every operand zero. */
  readonly bits: number;
  /** The operands that name floating-point registers. */
  readonly floats: readonly RegisterOperand[];
}

export function row(format: Format, opcode: number, funct3 = 0, funct7 = 0): Encoding {
  return { format, bits: opcode | (funct3 << 12) | (funct7 << 25), floats: [] };
}
