// One instruction at its address, with all that the translator's passes ask about it.

import type { Instruction } from '../encoding/decode.ts';
import { FLOAT_INSTRUCTIONS, type FloatOp } from '../encoding/float-instructions.ts';
import type { CodePage } from './code-page.ts';
import { placeOf, type Way } from './profile.ts';
import { CONDITIONS, FLOAT_TRANSFERS, LOADS, ON_IMMEDIATE, ON_REGISTERS, STORES } from './templates.ts';

/** Atomics, CSRs and traps have none, and are left to the interpreter. */
const KINDS = {
  immediate: { ops: Object.keys(ON_IMMEDIATE), reads: 1, writes: true },
  registers: { ops: Object.keys(ON_REGISTERS), reads: 2, writes: true },
  upper: { ops: ['lui', 'auipc'], reads: 0, writes: true },
  load: { ops: Object.keys(LOADS), reads: 1, writes: true },
  store: { ops: Object.keys(STORES), reads: 2, writes: false },
  branch: { ops: Object.keys(CONDITIONS), reads: 2, writes: false },
  jal: { ops: ['jal'], reads: 0, writes: true },
  jalr: { ops: ['jalr'], reads: 1, writes: true },
  fence: { ops: ['fence', 'fence.i'], reads: 0, writes: false },
  float: { ops: Object.keys(FLOAT_INSTRUCTIONS), reads: 0, writes: true },
  floatTransfer: { ops: Object.keys(FLOAT_TRANSFERS), reads: 1, writes: false },
};
type Kind = keyof typeof KINDS;
let kindOfOp: Map<string, Kind> | undefined;

export interface InstructionInfo extends Instruction {
  readonly kind: Kind;
  readonly page: CodePage;
  readonly pc: number;
  /** The address after it, and the one that its immediate names. */
  readonly next: number;
  readonly target: number;
  readonly isCall: boolean;
  /** Integer registers, as a bit for each but x0. */
  readonly reads: number;
  readonly writes: number;
  /** Where it has been seen to lead within its function, the rarest first. A call leads to its return. */
  readonly ways: readonly Way[];
}

/** Undefined for an instruction that is not translated. */
export function instructionInfoAt(page: CodePage, pc: number, instruction: Instruction): InstructionInfo | undefined {
  const { profile } = page;
  const { op, rd, rs1, rs2, rs3, imm, length } = instruction;
  kindOfOp ??= new Map(Object.entries(KINDS).flatMap(([kind, { ops }]) => ops.map((op) => [op, kind as Kind])));
  const kind = kindOfOp.get(op);
  if (kind === undefined) return undefined;
  const next = (pc + length) | 0;
  const target = (pc + imm) | 0;
  const isCall = (kind === 'jal' || kind === 'jalr') && rd !== 0;
  const operands = KINDS[kind];
  const reads = ((operands.reads > 0 ? 1 << rs1 : 0) | (operands.reads > 1 ? 1 << rs2 : 0)) & ~1;
  const writesFloat = kind === 'float' && FLOAT_INSTRUCTIONS[op as FloatOp].floats[0] === 'rd';
  const writes = operands.writes && !writesFloat ? (1 << rd) & ~1 : 0;

  const heat = profile.heat[placeOf(pc)];
  let ways = [{ to: kind === 'jal' && !isCall ? target : next, times: heat }];
  if (kind === 'jalr' && !isCall) ways = profile.targetsOf(pc);
  else if (kind === 'branch') {
    const taken = { to: target, times: profile.jumps[placeOf(pc)] };
    const passed = { to: next, times: heat - taken.times };
    ways = taken.times <= passed.times ? [taken, passed] : [passed, taken];
  }
  return { op, rd, rs1, rs2, rs3, imm, length, kind, page, pc, next, target, isCall, reads, writes, ways };
}

/** What a call has been seen to call, at least one time in eight. */
export function calleesOf({ kind, page, pc, target }: InstructionInfo): number[] {
  if (kind === 'jal') return [target];
  const targets = page.profile.targetsOf(pc);
  const calls = targets.reduce((sum, { times }) => sum + times, 0);
  return targets.filter(({ times }) => 8 * times >= calls).map(({ to }) => to);
}
