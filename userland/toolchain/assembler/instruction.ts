// Assembles one instruction statement, or explains why it is not one.
import { FENCE_LETTERS } from '../syntax.ts';
import type { Assembly } from './assembly.ts';
import type { Cursor } from './cursor.ts';
import { emit } from './emit.ts';
import { MNEMONICS, type Form } from './mnemonics.ts';
import { bind, fits, literal, parseOperand, type Operand } from './operands.ts';
import { Mistake } from './statements.ts';

const ABSENT: [RegExp, string][] = [
  [/^(f[ls][hq]|f[\w.]+\.[hq](\.\w+)?)$/, 'the machine has single and double precision only'],
  [/^([msu]ret$|wfi$|sfence)/, 'programs run in user mode'],
  [
    /^(ld|sd|lwu|(add|sub|sll|srl|sra|mul|div|rem|neg)[iu]?w|sext\.w|(amo\w+|lr|sc)\.d|fmv\.(x\.d|d\.x)|fcvt\.(lu?\.[sd]|[sd]\.lu?))$/,
    'it is RV64, and this is RV32',
  ],
  [/^syscall$/, 'on RISC-V a system call is ecall'],
];

export function assembleInstruction(assembly: Assembly, mnemonic: string, cursor: Cursor): void {
  const forms = MNEMONICS.get(mnemonic);
  if (!forms) {
    const reason = ABSENT.find(([pattern]) => pattern.test(mnemonic))?.[1];
    throw new Mistake(`unknown instruction '${mnemonic}'${reason ? `: ${reason}` : ''}`);
  }
  const { section } = assembly;
  section.alignment = Math.max(section.alignment, 4);
  assembly.lines.noteInstruction(section, assembly.statement);
  if (mnemonic === 'fence' && !cursor.done) return assembleFence(assembly, cursor);

  const operands: Operand[] = [];
  cursor.list(() => operands.push(parseOperand(assembly, cursor)));
  if (!cursor.done) throw cursor.expected("','");
  const form = forms.find(
    ({ slots }) => slots.length === operands.length && slots.every((slot, index) => fits(slot, operands[index])),
  );
  if (!form) throw mismatch(forms, operands);
  const { rd, rs1, rs2, imm } = form.implied;
  const bound = { rd, rs1, rs2, imm: literal(imm) };
  bind(assembly, form.slots, operands, bound);
  form.write(assembly, bound);
}

function mismatch(forms: readonly Form[], operands: readonly Operand[]): Mistake {
  const closest = forms.find(({ slots }) => slots.length === operands.length);
  const wrong = closest && operands.find((operand, index) => !fits(closest.slots[index], operand));
  const usages = forms.map(({ name, slots }) => `'${`${name} ${slots.join(', ')}`.trim()}'`);
  const problem = wrong ? 'wrong kind of operand' : 'wrong number of operands';
  return new Mistake(`${problem}: write ${usages.join(' or ')}`, wrong?.at);
}

function assembleFence(assembly: Assembly, cursor: Cursor): void {
  const accesses = (): number => {
    const letters = cursor.match(/(?=[iorw])i?o?r?w?\b/y);
    if (!letters) throw cursor.expected('some of the letters iorw');
    return FENCE_LETTERS.reduce((set, letter) => (set << 1) | Number(letters.includes(letter)), 0);
  };
  const before = accesses();
  cursor.expect(',');
  emit(assembly, 'fence', { rd: 0, rs1: 0, rs2: 0, imm: literal((before << 4) | accesses()) });
}
