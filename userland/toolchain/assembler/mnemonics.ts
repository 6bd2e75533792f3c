// Every way to write an instruction: the plain ones, GNU's other spellings, and those that make several instructions.
import { COMPRESSED_FORMS, type CompressedForm } from '../../../machine/encoding/compressed.ts';
import { INSTRUCTIONS, type LegalOp } from '../../../machine/encoding/instructions.ts';
import { highPart, lowPart } from '../patch.ts';
import { slotsOf, syntax, SYNTAXES, type Fields, type Syntax } from '../syntax.ts';
import { inRange, type Assembly } from './assembly.ts';
import { emit, emitCall, emitCompressed } from './emit.ts';
import { constantOf } from './expression.ts';
import { literal, type Operands } from './operands.ts';

export interface Form extends Syntax {
  readonly write: (assembly: Assembly, operands: Operands) => void;
}

const plain = (written: Syntax): Form => ({
  ...written,
  write: (assembly, operands) => emit(assembly, written.op, operands),
});
const pseudo = (pattern: string, write: Form['write'], implied?: Partial<Fields>): Form => ({
  ...syntax(pattern, 'addi', implied),
  write,
});

function loadImmediate(assembly: Assembly, operands: Operands): void {
  const { rd, imm } = operands;
  if (imm.modifier) return emit(assembly, 'addi', operands);
  const known = constantOf(imm.expression);
  if (known === undefined) {
    emit(assembly, 'lui', { ...operands, imm: { ...imm, modifier: 'hi' } });
    return emit(assembly, 'addi', { ...operands, rs1: rd, imm: { ...imm, modifier: 'lo' } });
  }
  const value = inRange(known, -(2 ** 32), 2 ** 32 - 1, imm.at);
  const [high, low] = [highPart(value), lowPart(value)];
  if (high !== 0) emit(assembly, 'lui', { ...operands, imm: literal(high >>> 12) });
  if (high === 0 || low !== 0) emit(assembly, 'addi', { ...operands, rs1: high === 0 ? 0 : rd, imm: literal(low) });
}

/** auipc into `base`, and then `op` with the rest of the distance. */
function relativeToPc(assembly: Assembly, op: LegalOp, base: number, operands: Operands): void {
  const { imm } = operands;
  const auipc = assembly.symbol('.');
  emit(assembly, 'auipc', { rd: base, rs1: 0, rs2: 0, imm: { ...imm, modifier: 'pcrel_hi' } });
  emit(assembly, op, { ...operands, rs1: base, imm: { expression: auipc, modifier: 'pcrel_lo', at: imm.at } });
}

function loadAddress(assembly: Assembly, operands: Operands): void {
  if (constantOf(operands.imm.expression) !== undefined) loadImmediate(assembly, operands);
  else relativeToPc(assembly, 'addi', operands.rd, operands);
}

const extension = (name: string, back: LegalOp, bits: number): Form =>
  pseudo(`${name} rd,rs1`, (assembly, operands) => {
    emit(assembly, 'slli', { ...operands, imm: literal(32 - bits) });
    emit(assembly, back, { ...operands, rs1: operands.rd, imm: literal(32 - bits) });
  });

/** In a compressed instruction, a register that is both source and destination is written once. */
function compressedForm(form: CompressedForm): Form {
  const { format } = INSTRUCTIONS[form.op];
  const sharesRegister = form.rd !== 0 && form.rd === form.rs1;
  const isMemory = (format === 'load' && form.op !== 'jalr') || format === 'store';
  const slots = [
    (typeof form.rd === 'string' || sharesRegister) && 'rd',
    form.rs1 !== 0 && !sharesRegister && !isMemory && 'rs1',
    form.rs2 !== 0 && 'rs2',
    form.layout.length > 0 && (isMemory ? 'imm(rs1)' : format === 'branch' || format === 'jump' ? 'target' : 'imm'),
  ].filter(Boolean);
  return pseudo(
    `${form.name} ${slotsOf(form.op, slots.join(','))}`.trim(),
    (assembly, operands) =>
      emitCompressed(assembly, form, sharesRegister ? { ...operands, rs1: operands.rd } : operands),
    { rd: typeof form.rd === 'number' ? form.rd : 0 },
  );
}

const WITH_IMMEDIATE = {
  add: 'addi',
  and: 'andi',
  or: 'ori',
  xor: 'xori',
  sll: 'slli',
  srl: 'srli',
  sra: 'srai',
  slt: 'slti',
  sltu: 'sltiu',
} as const;
const SWAPPED_BRANCHES = { bgt: 'blt', ble: 'bge', bgtu: 'bltu', bleu: 'bgeu' } as const;

const FORMS: readonly Form[] = [
  pseudo('li rd,imm', loadImmediate),
  ...[
    ...SYNTAXES.filter(({ name }) => name !== 'li'),
    ...Object.entries(WITH_IMMEDIATE).map(([name, op]) => syntax(`${name} rd,rs1,imm`, op)),
    ...Object.entries(SWAPPED_BRANCHES).map(([name, op]) => syntax(`${name} rs2,rs1,target`, op)),
    syntax('sgt rd,rs2,rs1', 'slt'),
    syntax('sgtu rd,rs2,rs1', 'sltu'),
    syntax('move rd,rs1', 'addi'),
    syntax('jr rs1,imm', 'jalr'),
    syntax('jalr rs1,imm', 'jalr', { rd: 1 }),
    syntax('jalr rd,rs1,imm', 'jalr'),
    syntax('pause', 'fence', { imm: 0x10 }),
    syntax('scall', 'ecall'),
    syntax('sbreak', 'ebreak'),
    ...(['s', 'd'] as const).flatMap((precision) => [
      syntax(`fgt.${precision} rd,frs2,frs1`, `flt.${precision}`),
      syntax(`fge.${precision} rd,frs2,frs1`, `fle.${precision}`),
    ]),
    syntax('fmv.x.s rd,frs1', 'fmv.x.w'),
    syntax('fmv.s.x frd,rs1', 'fmv.w.x'),
    ...(['w', 's', 'c'] as const).flatMap((action) => [
      syntax(`csr${action} csr,uimm`, `csrr${action}i`),
      syntax(`csrr${action} rd,csr,uimm`, `csrr${action}i`),
    ]),
  ].map(plain),
  pseudo('la rd,target', loadAddress),
  pseudo('lla rd,target', loadAddress),
  ...(['lb', 'lh', 'lw', 'lbu', 'lhu'] as const).map((op) =>
    pseudo(`${op} rd,target`, (assembly, operands) => relativeToPc(assembly, op, operands.rd, operands)),
  ),
  ...(['sb', 'sh', 'sw', 'fsw', 'fsd', 'flw', 'fld'] as const).map((op) =>
    pseudo(
      op + slotsOf(op, INSTRUCTIONS[op].format === 'load' ? ' rd,target,rs1' : ' rs2,target,rs1'),
      (assembly, operands) => relativeToPc(assembly, op, operands.rs1, operands),
    ),
  ),
  pseudo('call target', (assembly, { imm }) => emitCall(assembly, 1, imm)),
  pseudo('call rd,target', (assembly, { rd, imm }) => emitCall(assembly, rd, imm, 6)),
  pseudo('tail target', (assembly, { imm }) => emitCall(assembly, 0, imm)),
  pseudo('jump target,rs1', (assembly, { rs1, imm }) => emitCall(assembly, 0, imm, rs1)),
  extension('sext.b', 'srai', 8),
  extension('sext.h', 'srai', 16),
  extension('zext.h', 'srli', 16),
  pseudo('c.unimp', ({ section }) => section.integer(0, 2)),
  pseudo('c.nop', ({ section }) => section.integer(1, 2)),
  ...COMPRESSED_FORMS.map(compressedForm),
];

export const MNEMONICS = new Map<string, Form[]>();
for (const form of FORMS) MNEMONICS.set(form.name, [...(MNEMONICS.get(form.name) ?? []), form]);
