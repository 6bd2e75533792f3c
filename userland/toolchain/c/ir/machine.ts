// The machine's registers and their roles in the calling convention.

import {
  FLOAT_REGISTER_NAMES,
  floatRegisterNumber,
  REGISTER_NAMES,
  registerNumber,
} from '../../../../machine/encoding/registers.ts';
import { FIRST_FLOATING, isVirtual, type Register } from './ir.ts';

const NAMES = [...REGISTER_NAMES, ...FLOAT_REGISTER_NAMES];

export const nameOf = (register: Register): string => NAMES[register];
export const isFloating = (register: Register): boolean => register >= FIRST_FLOATING && !isVirtual(register);

export function registerCalled(name: string): Register | undefined {
  const floating = floatRegisterNumber(name);
  return floating === undefined ? registerNumber(name) : FIRST_FLOATING + floating;
}

const named = (names: string): Register[] => names.split(' ').map((name) => registerCalled(name)!);

/** Only a function whose stack grows needs the frame pointer. */
export const [ZERO, RETURN_ADDRESS, STACK_POINTER, FRAME_POINTER] = named('zero ra sp s0');
export const ARGUMENTS: readonly Register[] = named('a0 a1 a2 a3 a4 a5 a6 a7');
/** Never allocated: the emitter needs them for spilled values and distant addresses. */
export const SCRATCH: readonly Register[] = named('t5 t6');
export const CALLER_SAVED: readonly Register[] = [...named('t0 t1 t2 t3 t4'), ...ARGUMENTS.toReversed()];
export const CALLEE_SAVED: readonly Register[] = named('s0 s1 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11');
/** The cheapest first: a callee-saved register costs a store and a load. */
export const ALLOCATABLE: readonly Register[] = [...CALLER_SAVED, ...CALLEE_SAVED];

/** Never allocated either: the emitter's, and those for the operands of asm. */
export const FLOAT_SCRATCH: readonly Register[] = named('ft0 ft1');
export const FLOAT_OPERANDS: readonly Register[] = named('ft2 ft3 ft4 ft5 ft6 ft7');
export const FLOAT_ALLOCATABLE: readonly Register[] = Array.from(
  { length: 24 },
  (_, index) => FIRST_FLOATING + 8 + index,
);

/** A mask has a bit for each integer register. That of zero, which nothing overwrites, stands for all floating ones. */
export const ALL_FLOATING = 1;
export const bitOf = (register: Register): number => (register === ZERO || isFloating(register) ? 0 : 1 << register);
export const maskOf = (registers: readonly Register[]): number =>
  registers.reduce((mask, each) => mask | (FLOAT_ALLOCATABLE.includes(each) ? ALL_FLOATING : bitOf(each)), 0);
export const inMask = (mask: number, register: Register): boolean =>
  (mask & (isFloating(register) ? ALL_FLOATING : 1 << register)) !== 0;
/** Under ilp32, a call keeps no floating register. */
export const CALL_CLOBBERS = maskOf([RETURN_ADDRESS, ...CALLER_SAVED, ...FLOAT_ALLOCATABLE]);

export const STACK_ALIGNMENT = 16;
export const fitsImmediate = (value: number): boolean => value >= -2048 && value < 2048;
