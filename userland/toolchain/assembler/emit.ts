// Writes machine instructions into the current section, leaving fixups for the operands that are not known yet.
import { compress, COMPRESSED_FORMS, type CompressedForm } from '../../../machine/encoding/compressed.ts';
import { encode, immediateBits } from '../../../machine/encoding/encode.ts';
import type { Format } from '../../../machine/encoding/formats.ts';
import { INSTRUCTIONS, type LegalOp } from '../../../machine/encoding/instructions.ts';
import { patch, reaches } from '../patch.ts';
import { inRange, requireConstant, type Assembly } from './assembly.ts';
import { combine, constantOf, evaluate, type Expression } from './expression.ts';
import type { Immediate, Operands } from './operands.ts';
import { offsetOf, type Position } from './section.ts';
import { Mistake } from './statements.ts';

/** In a section up to this size, any call can reach a veneer that the linker puts at the section's end. */
const VENEER_REACH = 1 << 19;
const OPPOSITE_CONDITION = 1 << 12;
const T1 = 6;

/** Checks a constant operand, and gives it the meaning that it has in a decoded instruction. */
function immediateValue(format: Format, value: bigint, at: number): number {
  if (format === 'upper') return inRange(value, 0, 0xfffff, at) << 12;
  if (format === 'shift') return inRange(value, 0, 31, at);
  if (format === 'fence' || format === 'csr' || format === 'csrImmediate') return Number(value);
  // 0xffffffff is another way to write -1.
  return inRange(value >> 32n === 0n ? BigInt.asIntN(32, value) : value, -2048, 2047, at);
}

export function emit(assembly: Assembly, op: LegalOp, operands: Operands): void {
  const { format } = INSTRUCTIONS[op];
  const { rd, rs1, rs2, rs3, imm } = operands;
  const { section } = assembly;
  if (format === 'branch') return emitBranch(assembly, encode(op, { rs1, rs2 }), imm);

  const known = format === 'jump' || imm.modifier ? undefined : constantOf(imm.expression);
  if (known === undefined) {
    leaveFixup(assembly, format, imm);
    return section.integer(encode(op, { rd, rs1, rs2 }), 4);
  }
  const value = immediateValue(format, known, imm.at);
  const half = assembly.compressing ? shortForm(op, rd, rs1, rs2, value) : undefined;
  section.integer(half ?? encode(op, { rd, rs1, rs2, rs3, imm: value }), half === undefined ? 4 : 2);
}

function leaveFixup(assembly: Assembly, format: Format, { expression, modifier, at }: Immediate): void {
  if (format === 'jump') return assembly.fix('jump', expression, 'relative', at);
  if (!modifier) {
    const position = assembly.section.here();
    const finish = (): void => {
      const value = immediateValue(format, requireConstant(expression, true, at), at);
      patch(position.section.bytes, offsetOf(position), 'word', immediateBits(format, value));
    };
    return void assembly.lastSteps.push(assembly.deferred(finish));
  }
  const isHigh = modifier.endsWith('hi');
  if (isHigh !== (format === 'upper') || format === 'shift') {
    throw new Mistake(`%${modifier} goes with ${isHigh ? 'lui and auipc' : 'addi, loads and stores'}`, at);
  }
  const mode = modifier === 'pcrel_hi' ? 'relative' : modifier === 'pcrel_lo' ? 'pairedLow' : 'absolute';
  assembly.fix(isHigh ? 'high' : format === 'store' ? 'lowStore' : 'low', expression, mode, at);
}

function shortForm(op: LegalOp, rd: number, rs1: number, rs2: number, imm: number): number | undefined {
  if (op === 'addi' && imm === 0 && rs1 !== 0) return shortForm('add', rd, 0, rs1, 0);
  for (const form of COMPRESSED_FORMS) {
    const half = form.op === op ? compress(form, rd, rs1, rs2, imm) : undefined;
    if (half !== undefined) return half;
  }
  return undefined;
}

/** For a mnemonic such as `c.addi`, which asks for one 16-bit form. */
export function emitCompressed(assembly: Assembly, form: CompressedForm, { rd, rs1, rs2, imm }: Operands): void {
  const { format } = INSTRUCTIONS[form.op];
  let value = 0;
  if (format === 'branch' || format === 'jump') {
    assembly.fix(format === 'branch' ? 'shortBranch' : 'shortJump', imm.expression, 'relative', imm.at);
  } else {
    if (imm.modifier) throw new Mistake(`${form.name} has no room for %${imm.modifier}`, imm.at);
    value = immediateValue(format, requireConstant(imm.expression, false, imm.at), imm.at);
  }
  const half = compress(form, rd, rs1, rs2, value);
  if (half === undefined) throw new Mistake(`${form.name} cannot hold these operands; ${form.op} has more room`);
  assembly.section.integer(half, 2);
}

/** How far it is to `target` in the layout so far, if only this section's layout decides that. */
function distanceTo(target: Expression, from: Position): number | undefined {
  const { plus, minus, constant } = evaluate(target, true) ?? {};
  if (minus || plus?.position?.section !== from.section || plus.binding === 'weak') return undefined;
  return offsetOf(plus.position) + Number(constant) - offsetOf(from);
}

const nextWord = (position: Position): Position => ({ ...position, fixed: position.fixed + 4 });
const wordBytes = (word: number): number[] => [word, word >> 8, word >> 16, word >> 24];
const words = (first: number, second?: number): number[] =>
  second === undefined ? wordBytes(first) : [...wordBytes(first), ...wordBytes(second)];

/** A branch that cannot reach its target becomes the opposite branch over a jump. */
function emitBranch(assembly: Assembly, word: number, { expression, at }: Immediate): void {
  const position = assembly.section.here();
  assembly.section.stretch({
    size: 4,
    needs: assembly.deferred(() => (reaches('branch', distanceTo(expression, position) ?? Infinity) ? 4 : 8)),
    bytes: assembly.deferred((size) => {
      assembly.fix(
        size === 4 ? 'branch' : 'jump',
        expression,
        'relative',
        at,
        size === 4 ? position : nextWord(position),
      );
      return size === 4 ? words(word) : words((word ^ OPPOSITE_CONDITION) | immediateBits('branch', 8), encode('jal'));
    }),
  });
}

/** One jal where that is sure to do, and otherwise auipc and jalr. */
export function emitCall(
  assembly: Assembly,
  rd: number,
  { expression, at }: Immediate,
  scratch: number = rd || T1,
): void {
  const position = assembly.section.here();
  // Only the standard call and tail may lose t1 to a veneer.
  const allowsVeneer = scratch === 1 || scratch === T1;
  const isNear = (): boolean => {
    const distance = distanceTo(expression, position);
    return distance === undefined ? allowsVeneer && position.section.size <= VENEER_REACH : reaches('jump', distance);
  };
  assembly.section.stretch({
    size: 4,
    needs: assembly.deferred(() => (isNear() ? 4 : 8)),
    bytes: assembly.deferred((size) => {
      assembly.fix(size === 4 ? 'call' : 'high', expression, 'relative', at, position);
      if (size === 4) return words(encode('jal', { rd }));
      assembly.fix('low', combine('+', expression, 4n), 'relative', at, nextWord(position));
      return words(encode('auipc', { rd: scratch }), encode('jalr', { rd, rs1: scratch }));
    }),
  });
}
