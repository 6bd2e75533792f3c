// Turns machine code back into assembly text, in the style of GNU objdump.
import { decode, type Instruction } from '../../../machine/encoding/decode.ts';
import { ROUNDING_MODES } from '../../../machine/encoding/float-instructions.ts';
import { INSTRUCTIONS } from '../../../machine/encoding/instructions.ts';
import { Csr, FLOAT_REGISTER_NAMES, REGISTER_NAMES } from '../../../machine/encoding/registers.ts';
import type { DebugInfo } from '../debug-info/read.ts';
import { FENCE_LETTERS, FIELDS_OF, isFloatSlot, SYNTAXES, type Syntax } from '../syntax.ts';

type Symbols = Pick<DebugInfo, 'symbolAt'>;

export const hexDigits = (value: number, width: number = 0): string => (value >>> 0).toString(16).padStart(width, '0');

/** Such as `10078 <main+0x10>`. */
export function describeAddress(address: number, symbols?: Symbols): string {
  const symbol = symbols?.symbolAt(address);
  if (!symbol) return `0x${hexDigits(address)}`;
  return `${hexDigits(address)} <${symbol.name}${symbol.offset ? `+0x${hexDigits(symbol.offset)}` : ''}>`;
}

function describes({ op, slots, implied }: Syntax, instruction: Instruction): boolean {
  if (op !== instruction.op) return false;
  if (slots.includes('frs') && instruction.rs1 !== instruction.rs2) return false;
  const written = slots.flatMap((slot): readonly string[] => FIELDS_OF[slot]);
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
    if (slot === 'rounding') return ROUNDING_MODES[imm];
    if (slot === 'csr') return Object.entries(Csr).find(([, number]) => number === imm)?.[0] ?? `0x${hexDigits(imm)}`;
    if (slot === 'uimm') return rs1;
    if (slot !== 'imm')
      return (isFloatSlot(slot) ? FLOAT_REGISTER_NAMES : REGISTER_NAMES)[instruction[FIELDS_OF[slot][0]]];
    return format === 'upper' ? `0x${hexDigits(imm >>> 12)}` : format === 'shift' ? `0x${hexDigits(imm)}` : imm;
  });
  return `${syntax.name} ${operands.join(',')}`.trimEnd();
}

const accesses = (set: number): string => FENCE_LETTERS.filter((_, index) => set & (8 >> index)).join('') || '0';
