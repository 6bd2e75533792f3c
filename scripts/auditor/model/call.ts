// A system call, from its trap until its process next runs. Only then does the machine show its result.

import { ERRNO } from '../../../kernel/errno.ts';
import { SYSTEM_CALL_NAMES } from '../../../kernel/syscalls/numbers.ts';
import type { Span } from './contents.ts';
import type { FileModel } from './file.ts';
import type { OpenFile, ProcessModel } from './process.ts';

export const [RA, SP, A0, A1, A2, A7] = [1, 2, 10, 11, 12, 17];
export const ECALL_SIZE = 4;

const NAMES = new Map<number, string>(SYSTEM_CALL_NAMES);
const ERRORS = new Map<number, string>(Object.entries(ERRNO).map(([name, number]) => [-number, name]));
const LOWEST_ERROR = -4095;

/** The name of the error that a result stands for, if it does. */
export const errorIn = (result: number): string | undefined =>
  result < 0 && result >= LOWEST_ERROR ? (ERRORS.get(result) ?? `error ${-result}`) : undefined;

/** A signed 64-bit value travels as two words. */
export const fromWords = (low: number, high: number): number => (high | 0) * 2 ** 32 + low;

export class Call {
  readonly name: string;
  readonly isKnown: boolean;
  /** Unsigned. */
  readonly args: readonly number[];
  /** The memory that it reads and that it writes. */
  inputs: readonly Span[] = [];
  outputs: readonly Span[] = [];
  /** The list of those, for readv and writev. */
  vectors: Span | undefined = undefined;
  /** Whether those are all that it touches, so that EFAULT can be checked. */
  areBuffersKnown = false;
  path: string | undefined = undefined;
  /** Whether the name was unlinked while the call looked it up. */
  isPathRaced = false;
  open: OpenFile | undefined = undefined;
  /** The file that it reads, changes or runs. */
  file: FileModel | undefined = undefined;
  /** The size that it cuts the file to. */
  truncatesTo: number | undefined = undefined;
  child: ProcessModel | undefined = undefined;
  /** How many processes there would be with that child. */
  processes = 0;
  /** What it makes a signal's handler. */
  handler: number | undefined = undefined;
  /** How many of its bytes have reached the console. */
  printed = 0;

  constructor(
    registers: Readonly<Int32Array>,
    /** The count of instructions at its trap. */
    readonly at: number,
  ) {
    this.isKnown = NAMES.has(registers[A7]);
    this.name = NAMES.get(registers[A7]) ?? `system call ${registers[A7]}`;
    this.args = [0, 1, 2, 3, 4, 5].map((index) => registers[A0 + index] >>> 0);
  }
}
