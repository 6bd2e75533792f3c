// How single instructions are written in GNU assembly, for the assembler to read and the disassembler to print.
import { DYNAMIC_ROUNDING } from '../../machine/encoding/float-instructions.ts';
import { hasRoundingMode, type Format, type RegisterOperand } from '../../machine/encoding/formats.ts';
import { INSTRUCTIONS, type LegalOp } from '../../machine/encoding/instructions.ts';
import { Csr } from '../../machine/encoding/registers.ts';

export type Fields = Record<RegisterOperand | 'imm', number>;

/** The kinds of operand that are written, and the fields of the instruction that each fills. */
export const FIELDS_OF = {
  rd: ['rd'],
  rs1: ['rs1'],
  rs2: ['rs2'],
  frd: ['rd'],
  frs1: ['rs1'],
  frs2: ['rs2'],
  frs3: ['rs3'],
  frs: ['rs1', 'rs2'],
  imm: ['imm'],
  target: ['imm'],
  'imm(rs1)': ['imm', 'rs1'],
  '(rs1)': ['rs1'],
  rounding: ['imm'],
  csr: ['imm'],
  uimm: ['rs1'],
} as const satisfies Record<string, readonly (keyof Fields)[]>;

export type Slot = keyof typeof FIELDS_OF;

export const isFloatSlot = (slot: Slot): boolean => slot.startsWith('fr');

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
    implied: { rd: 0, rs1: 0, rs2: 0, rs3: 0, imm: 0, ...implied },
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
  unary: ' rd,rs1',
  roundedUnary: ' rd,rs1',
  rounded: ' rd,rs1,rs2',
  fused: ' rd,rs1,rs2,rs3',
  csr: ' rd,csr,rs1',
  csrImmediate: ' rd,csr,uimm',
};

const ORDERINGS = ['', '.rl', '.aq', '.aqrl'];
const RA = 1;

/** Such as ` frd,imm(rs1)`, from the pattern for integer registers. */
export const slotsOf = (op: LegalOp, pattern: string): string =>
  INSTRUCTIONS[op].floats.reduce((slots: string, operand) => slots.replace(operand, `f${operand}`), pattern);

function plainSyntaxes(op: LegalOp): Syntax[] {
  const { format } = INSTRUCTIONS[op];
  const slots = slotsOf(op, SLOTS[format]);
  if (hasRoundingMode(format)) {
    // A conversion to double is exact, and is given mode 0.
    const imm = op.startsWith('fcvt.d.') ? 0 : DYNAMIC_ROUNDING;
    return [syntax(op + slots, op, { imm }), syntax(`${op}${slots},rounding`, op)];
  }
  if (format !== 'atomic' && format !== 'reserve') return [syntax(op + slots, op)];
  return ORDERINGS.map((suffix, imm) => syntax(op + suffix + slots, op, { imm }));
}

const SIGN_SYNTAXES = (['s', 'd'] as const).flatMap((precision) => [
  syntax(`fmv.${precision} frd,frs`, `fsgnj.${precision}`),
  syntax(`fneg.${precision} frd,frs`, `fsgnjn.${precision}`),
  syntax(`fabs.${precision} frd,frs`, `fsgnjx.${precision}`),
]);

const CSR_SYNTAXES = [
  syntax('unimp', 'csrrw', { imm: Csr.cycle }),
  ...Object.entries(Csr).flatMap(([name, imm]) => {
    if (imm >= Csr.cycle) return [syntax(`rd${name} rd`, 'csrrs', { imm })];
    const part = name.slice(1);
    const swaps = [syntax(`fs${part} rs1`, 'csrrw', { imm }), syntax(`fs${part} rd,rs1`, 'csrrw', { imm })];
    if (imm !== Csr.fcsr) {
      swaps.push(syntax(`fs${part}i rd,uimm`, 'csrrwi', { imm }), syntax(`fs${part}i uimm`, 'csrrwi', { imm }));
    }
    return [syntax(`fr${part} rd`, 'csrrs', { imm }), ...swaps];
  }),
  syntax('csrr rd,csr', 'csrrs'),
  ...(['w', 's', 'c'] as const).flatMap((action) => [
    syntax(`csr${action} csr,rs1`, `csrr${action}`),
    syntax(`csr${action}i csr,uimm`, `csrr${action}i`),
  ]),
];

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
  ...SIGN_SYNTAXES,
  ...CSR_SYNTAXES,
  ...(Object.keys(INSTRUCTIONS) as LegalOp[]).filter((op) => op !== 'fence').flatMap(plainSyntaxes),
];

/** The accesses that a fence orders, from the highest bit of a set to the lowest. */
export const FENCE_LETTERS = ['i', 'o', 'r', 'w'];
