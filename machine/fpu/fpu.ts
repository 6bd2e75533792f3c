// The floating-point unit, which both engines call. It tries the host's arithmetic, and falls back on the definition.

import type { Hart } from '../cpu/hart.ts';
import { decode } from '../encoding/decode.ts';
import { executeExactly } from './definition.ts';
import { hostArithmetic, type FloatOperation } from './host-arithmetic.ts';
import { hostMoves } from './host-moves.ts';
import { quickArithmetic } from './quick-arithmetic.ts';
import { FloatRegisters } from './registers.ts';

export type FpuEntry = keyof ReturnType<typeof hostArithmetic> | keyof ReturnType<typeof hostMoves> | 'exactly';
export type Fpu = Readonly<Record<FpuEntry, FloatOperation>>;

export function floatingPointUnit({ floats, registers }: Hart): Fpu {
  const f = new FloatRegisters(floats);
  const exactly: FloatOperation = (word) => executeExactly(decode(word), f, registers);
  return { ...quickArithmetic(f, hostArithmetic(f, exactly)), ...hostMoves(f, registers, exactly), exactly };
}

const ENTRIES: [RegExp, single: FpuEntry, double?: FpuEntry][] = [
  [/^f(add|sub)\./, 'addSingle', 'addDouble'],
  [/^fmul/, 'multiplySingle', 'multiplyDouble'],
  [/^fdiv/, 'divideSingle', 'divideDouble'],
  [/^fsqrt/, 'rootSingle', 'rootDouble'],
  [/^fn?m(add|sub)/, 'fuseSingle', 'fuseDouble'],
  [/^fsgnj/, 'injectSign'],
  [/^f(min|max)/, 'choose'],
  [/^f(eq|lt|le)\./, 'compare'],
  [/^fcvt\.w/, 'truncate'],
  [/^fcvt\..\.w/, 'fromInteger'],
  [/^fcvt/, 'resize'],
  [/^fmv\.x/, 'toBits'],
  [/^fmv\.w/, 'fromBits'],
  [/^fclass/, 'exactly'],
];

/** Undefined for an instruction that is not the unit's, such as a load or store of its registers. */
export function fpuEntryFor(op: string): FpuEntry | undefined {
  if (!op.startsWith('f')) return undefined;
  const [, single, double = single] = ENTRIES.find(([pattern]) => pattern.test(op)) ?? [];
  return op.endsWith('.d') ? double : single;
}
