// How single instructions are written in GNU assembly, for the assembler to read and the disassembler to print.
import { INSTRUCTIONS, type Format, type LegalOp } from '../../machine/encoding/instructions.ts';

export type Slot = 'rd' | 'rs1' | 'rs2' | 'imm' | 'target' | 'imm(rs1)' | '(rs1)';
export type Fields = Record<'rd' | 'rs1' | 'rs2' | 'imm', number>;

export interface Syntax {
  readonly name: string;
  readonly slots: readonly Slot[];
  readonly op: LegalOp;
  /** The operands that are not written. */
  readonly implied: Readonly<Fields>;
}

/** From a pattern such as `mv rd,rs1`. */
export function syntax(pattern: string, op: LegalOp, implied: Partial<Fields> = {}): Syntax {
  const [name, slots] = pattern.split(' ');
  return {
    name,
    slots: (slots?.split(',') ?? []) as Slot[],
    op,
    implied: { rd: 0, rs1: 0, rs2: 0, imm: 0, ...implied },
  };
}

const SLOTS: Record<Format, string> = {
  register: ' rd,rs1,rs2',
  immediate: ' rd,rs1,imm',
  shift: ' rd,rs1,imm',
  load: ' rd,imm(rs1)',
  store: ' rs2,imm(rs1)',
  branch: ' rs1,rs2,target',
  upper: ' rd,imm',
  jump: ' rd,target',
  atomic: ' rd,rs2,(rs1)',
  reserve: ' rd,(rs1)',
  fence: '',
  system: '',
};

const ORDERINGS = ['', '.rl', '.aq', '.aqrl'];
const RA = 1;

function plainSyntaxes(op: LegalOp): Syntax[] {
  const { format } = INSTRUCTIONS[op];
  if (format !== 'atomic' && format !== 'reserve') return [syntax(op + SLOTS[format], op)];
  return ORDERINGS.map((suffix, imm) => syntax(op + suffix + SLOTS[format], op, { imm }));
}

/** The disassembler prints the first of these that fits an instruction. */
export const SYNTAXES: readonly Syntax[] = [
  syntax('nop', 'addi'),
  syntax('li rd,imm', 'addi'),
  syntax('mv rd,rs1', 'addi'),
  syntax('not rd,rs1', 'xori', { imm: -1 }),
  syntax('zext.b rd,rs1', 'andi', { imm: 255 }),
  syntax('neg rd,rs2', 'sub'),
  syntax('seqz rd,rs1', 'sltiu', { imm: 1 }),
  syntax('snez rd,rs2', 'sltu'),
  syntax('sltz rd,rs1', 'slt'),
  syntax('sgtz rd,rs2', 'slt'),
  syntax('beqz rs1,target', 'beq'),
  syntax('bnez rs1,target', 'bne'),
  syntax('blez rs2,target', 'bge'),
  syntax('bgez rs1,target', 'bge'),
  syntax('bltz rs1,target', 'blt'),
  syntax('bgtz rs2,target', 'blt'),
  syntax('j target', 'jal'),
  syntax('jal target', 'jal', { rd: RA }),
  syntax('ret', 'jalr', { rs1: RA }),
  syntax('jr rs1', 'jalr'),
  syntax('jr imm(rs1)', 'jalr'),
  syntax('jalr rs1', 'jalr', { rd: RA }),
  syntax('jalr imm(rs1)', 'jalr', { rd: RA }),
  syntax('jalr rd,rs1', 'jalr'),
  syntax('fence', 'fence', { imm: 0xff }),
  syntax('fence.tso', 'fence', { imm: 0x833 }),
  ...(Object.keys(INSTRUCTIONS) as LegalOp[]).filter((op) => op !== 'fence').flatMap(plainSyntaxes),
];

/** The accesses that a fence orders, from the highest bit of a set to the lowest. */
export const FENCE_LETTERS = ['i', 'o', 'r', 'w'];
