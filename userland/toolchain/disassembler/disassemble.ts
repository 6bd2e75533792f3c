// Turns machine code back into assembly text, in the style of GNU objdump.
import { decode, type Instruction } from '../../../machine/encoding/decode.ts';
import { INSTRUCTIONS } from '../../../machine/encoding/instructions.ts';
import { REGISTER_NAMES } from '../../../machine/encoding/registers.ts';
import type { DebugInfo } from '../debug-info/read.ts';
import { FENCE_LETTERS, SYNTAXES, type Slot, type Syntax } from '../syntax.ts';

type Symbols = Pick<DebugInfo, 'symbolAt'>;

const FIELDS_OF: Record<Slot, readonly string[]> = {
  rd: ['rd'],
  rs1: ['rs1'],
  rs2: ['rs2'],
  imm: ['imm'],
  target: ['imm'],
  'imm(rs1)': ['imm', 'rs1'],
  '(rs1)': ['rs1'],
};

export const hexDigits = (value: number, width: number = 0): string => (value >>> 0).toString(16).padStart(width, '0');

/** Such as `10078 <main+0x10>`. */
export function describeAddress(address: number, symbols?: Symbols): string {
  const symbol = symbols?.symbolAt(address);
  if (!symbol) return `0x${hexDigits(address)}`;
  return `${hexDigits(address)} <${symbol.name}${symbol.offset ? `+0x${hexDigits(symbol.offset)}` : ''}>`;
}

function describes({ op, slots, implied }: Syntax, instruction: Instruction): boolean {
  if (op !== instruction.op) return false;
  const written = slots.flatMap((slot) => FIELDS_OF[slot]);
  return (['rd', 'rs1', 'rs2', 'imm'] as const).every(
    (field) => written.includes(field) || implied[field] === instruction[field],
  );
}

/** The instruction that starts in `word`, at `address`. A compressed one is shown as what it stands for. */
export function disassemble(word: number, address: number, symbols?: Symbols): string {
  let instruction = decode(word);
  const { op, rd, rs1, rs2, imm, length } = instruction;
  if (op === 'illegal') return length === 2 ? `.2byte 0x${hexDigits(word & 0xffff)}` : `.4byte 0x${hexDigits(word)}`;
  const isShortMove = length === 2 && op === 'add' && rs1 === 0 && rd !== 0;
  if (isShortMove) instruction = { ...instruction, op: 'addi', rs1: rs2, rs2: 0 };

  const syntax = SYNTAXES.find((candidate) => describes(candidate, instruction));
  if (!syntax) return op === 'fence' ? `fence ${accesses(imm >> 4)},${accesses(imm)}` : op;
  const { format } = INSTRUCTIONS[op];
  const operands = syntax.slots.map((slot) => {
    if (slot === 'target') return describeAddress(address + imm, symbols);
    if (slot === 'imm(rs1)') return `${imm}(${REGISTER_NAMES[rs1]})`;
    if (slot === '(rs1)') return `(${REGISTER_NAMES[rs1]})`;
    if (slot !== 'imm') return REGISTER_NAMES[instruction[slot]];
    return format === 'upper' ? `0x${hexDigits(imm >>> 12)}` : format === 'shift' ? `0x${hexDigits(imm)}` : imm;
  });
  return `${syntax.name} ${operands.join(',')}`.trimEnd();
}

const accesses = (set: number): string => FENCE_LETTERS.filter((_, index) => set & (8 >> index)).join('') || '0';
