// The frame that holds an interrupted context on the user's stack while a handler runs. The layout is Linux's on RV32:
//
//   byte   0  siginfo_t: the signal, an error number, the code, then the details
//        128  ucontext_t: flags, a link, the other stack (at 136) and the mask (at 148)
//        288  the pc, then x1 to x31
//        416  f0 to f31, then fcsr

import { type Context, FLOAT_WORDS, type VirtualAddress } from '../../machine/hardware.ts';
import { setFromWords, setToWords, type SignalInfo, type SignalSet } from './state.ts';

export const FRAME_SIZE = 944;
export const CONTEXT_OFFSET = 128;
export const INFO_WORDS = CONTEXT_OFFSET / 4;
const Word = { OTHER_STACK: 136 / 4, MASK: 148 / 4, REGISTERS: 288 / 4, FLOATS: 416 / 4 };
const FCSR_BITS = 0xff;

/** A program may give any number for a pc, and the hardware has no bit 0 to keep it in. */
export const toPc = (address: number): VirtualAddress => ((address & ~1) >>> 0) as VirtualAddress;

export function infoWords({ signal, code, details }: SignalInfo): number[] {
  const words = [signal, 0, code, ...details];
  return [...words, ...new Array<number>(INFO_WORDS - words.length).fill(0)];
}

export function buildFrame(info: SignalInfo, context: Context, mask: SignalSet, otherStack: number[]): Uint8Array {
  const words = new Int32Array(FRAME_SIZE / 4);
  words.set(infoWords(info));
  words.set(otherStack, Word.OTHER_STACK);
  words.set(setToWords(mask), Word.MASK);
  words.set(context.registers, Word.REGISTERS);
  words[Word.REGISTERS] = context.pc;
  if (context.floats) words.set(context.floats, Word.FLOATS);
  return new Uint8Array(words.buffer);
}

/** Loads the context from a frame, with whatever the handler has changed in it, and returns the frame's mask. */
export function restoreFrame(words: Uint32Array, context: Context): SignalSet {
  context.pc = toPc(words[Word.REGISTERS]);
  context.registers.set(words.subarray(Word.REGISTERS + 1, Word.FLOATS), 1);
  const floats = new Int32Array(words.subarray(Word.FLOATS, Word.FLOATS + FLOAT_WORDS));
  floats[FLOAT_WORDS - 1] &= FCSR_BITS;
  context.floats = floats.some((word) => word !== 0) ? floats : undefined;
  return setFromWords(words[Word.MASK], words[Word.MASK + 1]);
}
