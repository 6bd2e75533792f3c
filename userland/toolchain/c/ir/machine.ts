// The machine's registers and their roles in the calling convention.

import { registerNumber } from '../../../../machine/encoding/registers.ts';
import type { Register } from './ir.ts';

const named = (names: string): Register[] => names.split(' ').map((name) => registerNumber(name)!);

export const [ZERO, RETURN_ADDRESS, STACK_POINTER] = named('zero ra sp');
export const ARGUMENTS: readonly Register[] = named('a0 a1 a2 a3 a4 a5 a6 a7');
/** Never allocated: the emitter needs them for spilled values and distant addresses. */
export const SCRATCH: readonly Register[] = named('t5 t6');
export const CALLER_SAVED: readonly Register[] = [...named('t0 t1 t2 t3 t4'), ...ARGUMENTS.toReversed()];
export const CALLEE_SAVED: readonly Register[] = named('s0 s1 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11');
/** The cheapest first: a callee-saved register costs a store and a load. */
export const ALLOCATABLE: readonly Register[] = [...CALLER_SAVED, ...CALLEE_SAVED];

export const maskOf = (registers: readonly Register[]): number =>
  registers.reduce((mask, each) => mask | (1 << each), 0);
export const inMask = (mask: number, register: Register): boolean => (mask & (1 << register)) !== 0;
export const CALL_CLOBBERS = maskOf([RETURN_ADDRESS, ...CALLER_SAVED]);

export const STACK_ALIGNMENT = 16;
export const fitsImmediate = (value: number): boolean => value >= -2048 && value < 2048;
