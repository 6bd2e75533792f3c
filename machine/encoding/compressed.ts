// The 16-bit instructions of the C extension, each described as the full-size instruction that it stands for.
import type { Instruction, LegalOp } from './instructions.ts';

/** A fixed register, or a field: five bits at 7 or 2, or three bits there ("short") that name x8 to x15. */
export type RegisterField = number | 'high' | 'low' | 'highShort' | 'lowShort';

export interface CompressedForm {
  readonly name: string;
  readonly op: LegalOp;
  readonly bits: number;
  readonly mask: number;
  readonly rd: RegisterField;
  readonly rs1: RegisterField;
  readonly rs2: RegisterField;
  /** For bits 12 down to 2 of the halfword, the bit of the immediate that each holds, or -1. */
  readonly layout: readonly number[];
  readonly signed: boolean;
  /** The encoding is reserved when this operand is zero. */
  readonly nonzero: 'imm' | 'rd' | 'rs1' | undefined;
}

function form(
  name: string,
  op: LegalOp,
  bits: number,
  mask: number,
  [rd, rs1, rs2]: [RegisterField, RegisterField, RegisterField],
  immediate = '',
  nonzero?: CompressedForm['nonzero'],
): CompressedForm {
  const [sign, ...places] = immediate.split(' ');
  const layout = places.map((place) => (place === '.' ? -1 : Number(place)));
  return { name, op, bits, mask, rd, rs1, rs2, layout, signed: sign === 'signed', nonzero };
}

const SMALL = 'signed 5 . . . . . 4 3 2 1 0';
const SHIFT = 'unsigned . . . . . . 4 3 2 1 0';
const WORD = 'unsigned 5 4 3 . . . 2 6 . . .';
const DOUBLE = 'unsigned 5 4 3 . . . 7 6 . . .';
const WORD_FROM_STACK = 'unsigned 5 . . . . . 4 3 2 7 6';
const WORD_TO_STACK = 'unsigned 5 4 3 2 7 6 . . . . .';
const JUMP = 'signed 11 4 9 8 10 6 7 3 2 1 5';
const BRANCH = 'signed 8 4 3 . . . 7 6 2 1 5';
const SP = 2;

/** Where two forms match a halfword, the earlier one is meant. */
export const COMPRESSED_FORMS: readonly CompressedForm[] = [
  form('c.addi4spn', 'addi', 0x0000, 0xe003, ['lowShort', SP, 0], 'unsigned 5 4 9 8 7 6 2 3 . . .', 'imm'),
  form('c.lw', 'lw', 0x4000, 0xe003, ['lowShort', 'highShort', 0], WORD),
  form('c.sw', 'sw', 0xc000, 0xe003, [0, 'highShort', 'lowShort'], WORD),
  form('c.addi', 'addi', 0x0001, 0xe003, ['high', 'high', 0], SMALL),
  form('c.jal', 'jal', 0x2001, 0xe003, [1, 0, 0], JUMP),
  form('c.li', 'addi', 0x4001, 0xe003, ['high', 0, 0], SMALL),
  form('c.addi16sp', 'addi', 0x6101, 0xef83, [SP, SP, 0], 'signed 9 . . . . . 4 6 8 7 5', 'imm'),
  form('c.lui', 'lui', 0x6001, 0xe003, ['high', 0, 0], 'signed 17 . . . . . 16 15 14 13 12', 'imm'),
  form('c.srli', 'srli', 0x8001, 0xfc03, ['highShort', 'highShort', 0], SHIFT),
  form('c.srai', 'srai', 0x8401, 0xfc03, ['highShort', 'highShort', 0], SHIFT),
  form('c.andi', 'andi', 0x8801, 0xec03, ['highShort', 'highShort', 0], SMALL),
  form('c.sub', 'sub', 0x8c01, 0xfc63, ['highShort', 'highShort', 'lowShort']),
  form('c.xor', 'xor', 0x8c21, 0xfc63, ['highShort', 'highShort', 'lowShort']),
  form('c.or', 'or', 0x8c41, 0xfc63, ['highShort', 'highShort', 'lowShort']),
  form('c.and', 'and', 0x8c61, 0xfc63, ['highShort', 'highShort', 'lowShort']),
  form('c.j', 'jal', 0xa001, 0xe003, [0, 0, 0], JUMP),
  form('c.beqz', 'beq', 0xc001, 0xe003, [0, 'highShort', 0], BRANCH),
  form('c.bnez', 'bne', 0xe001, 0xe003, [0, 'highShort', 0], BRANCH),
  form('c.slli', 'slli', 0x0002, 0xf003, ['high', 'high', 0], SHIFT),
  form('c.lwsp', 'lw', 0x4002, 0xe003, ['high', SP, 0], WORD_FROM_STACK, 'rd'),
  form('c.jr', 'jalr', 0x8002, 0xf07f, [0, 'high', 0], '', 'rs1'),
  form('c.mv', 'add', 0x8002, 0xf003, ['high', 0, 'low']),
  form('c.ebreak', 'ebreak', 0x9002, 0xffff, [0, 0, 0]),
  form('c.jalr', 'jalr', 0x9002, 0xf07f, [1, 'high', 0]),
  form('c.add', 'add', 0x9002, 0xf003, ['high', 'high', 'low']),
  form('c.swsp', 'sw', 0xc002, 0xe003, [0, SP, 'low'], WORD_TO_STACK),
  form('c.fld', 'fld', 0x2000, 0xe003, ['lowShort', 'highShort', 0], DOUBLE),
  form('c.flw', 'flw', 0x6000, 0xe003, ['lowShort', 'highShort', 0], WORD),
  form('c.fsd', 'fsd', 0xa000, 0xe003, [0, 'highShort', 'lowShort'], DOUBLE),
  form('c.fsw', 'fsw', 0xe000, 0xe003, [0, 'highShort', 'lowShort'], WORD),
  form('c.fldsp', 'fld', 0x2002, 0xe003, ['high', SP, 0], 'unsigned 5 . . . . . 4 3 8 7 6'),
  form('c.flwsp', 'flw', 0x6002, 0xe003, ['high', SP, 0], WORD_FROM_STACK),
  form('c.fsdsp', 'fsd', 0xa002, 0xe003, [0, SP, 'low'], 'unsigned 5 4 3 8 7 6 . . . . .'),
  form('c.fswsp', 'fsw', 0xe002, 0xe003, [0, SP, 'low'], WORD_TO_STACK),
];

const FIELDS = {
  high: { shift: 7, mask: 31, first: 0 },
  low: { shift: 2, mask: 31, first: 0 },
  highShort: { shift: 7, mask: 7, first: 8 },
  lowShort: { shift: 2, mask: 7, first: 8 },
};

function readRegister(half: number, field: RegisterField): number {
  if (typeof field === 'number') return field;
  const { shift, mask, first } = FIELDS[field];
  return first + ((half >> shift) & mask);
}

function placeRegister(register: number, field: RegisterField): number {
  if (typeof field === 'number') return 0;
  const { shift, mask } = FIELDS[field];
  return (register & mask) << shift;
}

export function compressedFormOf(half: number): CompressedForm | undefined {
  return COMPRESSED_FORMS.find(({ bits, mask }) => (half & mask) === bits);
}

const ILLEGAL: Instruction = { op: 'illegal', rd: 0, rs1: 0, rs2: 0, rs3: 0, imm: 0, length: 2 };

export function expand(half: number): Instruction {
  const found = compressedFormOf(half);
  if (!found) return ILLEGAL;
  let imm = 0;
  found.layout.forEach((bit, index) => {
    if (bit >= 0 && (half >> (12 - index)) & 1) imm |= index === 0 && found.signed ? -1 << bit : 1 << bit;
  });
  const rd = readRegister(half, found.rd);
  const rs1 = readRegister(half, found.rs1);
  const rs2 = readRegister(half, found.rs2);
  const instruction: Instruction = { op: found.op, rd, rs1, rs2, rs3: 0, imm, length: 2 };
  return found.nonzero && instruction[found.nonzero] === 0 ? ILLEGAL : instruction;
}

/** The halfword for these operands, or undefined if this form cannot express them. */
export function compress(as: CompressedForm, rd: number, rs1: number, rs2: number, imm: number): number | undefined {
  let half = as.bits | placeRegister(rd, as.rd) | placeRegister(rs1, as.rs1) | placeRegister(rs2, as.rs2);
  as.layout.forEach((bit, index) => {
    if (bit >= 0) half |= ((imm >> bit) & 1) << (12 - index);
  });
  const back = expand(half);
  const same = back.op === as.op && back.rd === rd && back.rs1 === rs1 && back.rs2 === rs2 && back.imm === imm;
  return same ? half : undefined;
}
