// The frame that the kernel puts on a stack to run a signal's handler, as Linux lays it out on RV32.

import { FLOAT_WORDS, type Trap } from '../../../machine/hardware.ts';
import { A1, A2, RA, SP } from './call.ts';
import type { Registers } from './process.ts';
import type { SpaceModel } from './space.ts';
import type { UserMemory } from './user-memory.ts';

export const SIGNAL_FRAME_SIZE = 944;
/** Nothing is mapped there. The fault of a handler that returns to it stands for sigreturn. */
const RETURN_ADDRESS = 0xffffe000;
const CONTEXT_AT = 128;
/** In words. The pc stands where x0 would. */
const [REGISTERS, FLOATS] = [72, 104];
const FCSR_BITS = 0xff;

export const entersHandler = ({ registers }: Registers): boolean =>
  registers[RA] >>> 0 === RETURN_ADDRESS &&
  registers[A1] === registers[SP] &&
  registers[A2] === ((registers[SP] + CONTEXT_AT) | 0);

export const returnsFromHandler = (trap: Trap): boolean =>
  'access' in trap && trap.access === 'fetch' && trap.address === RETURN_ADDRESS;

/** What the frame at the stack pointer has saved. */
export function savedIn(memory: UserMemory, space: SpaceModel, { registers }: Registers): Registers | undefined {
  const words = memory.words(space, registers[SP] >>> 0, FLOATS + FLOAT_WORDS);
  if (!words) return undefined;
  const floats = new Int32Array(words.subarray(FLOATS));
  floats[FLOAT_WORDS - 1] &= FCSR_BITS;
  const pc = (words[REGISTERS] & ~1) >>> 0;
  return { registers: new Int32Array(words.subarray(REGISTERS, FLOATS)), pc, floats };
}
