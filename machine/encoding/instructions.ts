// The one table of RV32IMAFDC, Zicsr and Zifencei user instructions, from which decoding and encoding both work.
import { FLOAT_INSTRUCTIONS } from './float-instructions.ts';
import { row, type Encoding } from './formats.ts';

const atomic = (funct5: number): Encoding => row('atomic', 0x2f, 2, funct5 << 2);

export const INSTRUCTIONS = {
  lui: row('upper', 0x37),
  auipc: row('upper', 0x17),
  jal: row('jump', 0x6f),
  jalr: row('load', 0x67),
  beq: row('branch', 0x63, 0),
  bne: row('branch', 0x63, 1),
  blt: row('branch', 0x63, 4),
  bge: row('branch', 0x63, 5),
  bltu: row('branch', 0x63, 6),
  bgeu: row('branch', 0x63, 7),
  lb: row('load', 0x03, 0),
  lh: row('load', 0x03, 1),
  lw: row('load', 0x03, 2),
  lbu: row('load', 0x03, 4),
  lhu: row('load', 0x03, 5),
  sb: row('store', 0x23, 0),
  sh: row('store', 0x23, 1),
  sw: row('store', 0x23, 2),
  addi: row('immediate', 0x13, 0),
  slti: row('immediate', 0x13, 2),
  sltiu: row('immediate', 0x13, 3),
  xori: row('immediate', 0x13, 4),
  ori: row('immediate', 0x13, 6),
  andi: row('immediate', 0x13, 7),
  slli: row('shift', 0x13, 1),
  srli: row('shift', 0x13, 5),
  srai: row('shift', 0x13, 5, 0x20),
  add: row('register', 0x33, 0),
  sub: row('register', 0x33, 0, 0x20),
  sll: row('register', 0x33, 1),
  slt: row('register', 0x33, 2),
  sltu: row('register', 0x33, 3),
  xor: row('register', 0x33, 4),
  srl: row('register', 0x33, 5),
  sra: row('register', 0x33, 5, 0x20),
  or: row('register', 0x33, 6),
  and: row('register', 0x33, 7),
  mul: row('register', 0x33, 0, 1),
  mulh: row('register', 0x33, 1, 1),
  mulhsu: row('register', 0x33, 2, 1),
  mulhu: row('register', 0x33, 3, 1),
  div: row('register', 0x33, 4, 1),
  divu: row('register', 0x33, 5, 1),
  rem: row('register', 0x33, 6, 1),
  remu: row('register', 0x33, 7, 1),
  'lr.w': row('reserve', 0x2f, 2, 0x02 << 2),
  'sc.w': atomic(0x03),
  'amoswap.w': atomic(0x01),
  'amoadd.w': atomic(0x00),
  'amoxor.w': atomic(0x04),
  'amoand.w': atomic(0x0c),
  'amoor.w': atomic(0x08),
  'amomin.w': atomic(0x10),
  'amomax.w': atomic(0x14),
  'amominu.w': atomic(0x18),
  'amomaxu.w': atomic(0x1c),
  fence: row('fence', 0x0f, 0),
  'fence.i': row('fence', 0x0f, 1),
  ecall: row('system', 0x73),
  ebreak: row('system', 0x00100073),
  csrrw: row('csr', 0x73, 1),
  csrrs: row('csr', 0x73, 2),
  csrrc: row('csr', 0x73, 3),
  csrrwi: row('csrImmediate', 0x73, 5),
  csrrsi: row('csrImmediate', 0x73, 6),
  csrrci: row('csrImmediate', 0x73, 7),
  ...FLOAT_INSTRUCTIONS,
} satisfies Record<string, Encoding>;

export type LegalOp = keyof typeof INSTRUCTIONS;
export type Op = LegalOp | 'illegal';

/** Operands that an instruction lacks are zero. */
export interface Instruction {
  readonly op: Op;
  readonly rd: number;
  readonly rs1: number;
  readonly rs2: number;
  readonly rs3: number;
  /** A signed 32-bit value, ready to use: shifted up for lui and auipc, in bytes for branches and jumps. */
  readonly imm: number;
  readonly length: 2 | 4;
}
