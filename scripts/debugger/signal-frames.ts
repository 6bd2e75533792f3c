// Carries a backtrace on from a signal's handler to the code that the signal interrupted.

import { littleEndian } from '../../userland/toolchain/debug-info/byte-reader.ts';
import { type Frame, type ReadMemory, readWord } from '../../userland/toolchain/debug-info/frame.ts';

export interface StackFrame extends Frame {
  /** The call before it on the stack is a signal's handler. */
  readonly wasInterrupted?: boolean;
}

export interface Registers {
  readonly pc: number;
  readonly registers: readonly number[];
  readonly floats: ArrayLike<bigint>;
}

/** Where Linux saves them in the frame that it pushes for a handler. The pc stands in the place of x0. */
const [SAVED_REGISTERS, SAVED_FLOATS] = [288, 416];

export function savedAt(address: number, memory: ReadMemory): Registers | undefined {
  const words = Array.from({ length: 32 }, (_, index) => readWord(memory, address + SAVED_REGISTERS + 4 * index));
  const floats = Array.from({ length: 32 }, (_, index) => memory(address + SAVED_FLOATS + 8 * index, 8));
  if (words.includes(undefined) || floats.includes(undefined)) return undefined;
  return {
    pc: words[0]!,
    registers: (words as number[]).with(0, 0),
    floats: floats.map((bytes) => littleEndian(bytes!)),
  };
}
