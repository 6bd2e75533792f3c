// What a new program finds on its stack. From the stack pointer up: argc, argv, a null, the environment, a null, the
// auxiliary vector, and then the bytes and strings that all those point to.

import { PAGE_SIZE } from '../../machine/hardware.ts';
import { STACK_TOP } from '../vm/interface.ts';
import { type Executable, SEGMENT_HEADER_SIZE } from './elf.ts';

export const TICKS_PER_SECOND = 100;
const STACK_END = STACK_TOP * PAGE_SIZE;
// prettier-ignore
const At = {
  NULL: 0, PHDR: 3, PHENT: 4, PHNUM: 5, PAGESZ: 6, BASE: 7, FLAGS: 8, ENTRY: 9, UID: 11, EUID: 12, GID: 13, EGID: 14,
  HWCAP: 16, CLKTCK: 17, SECURE: 23, RANDOM: 25, EXECFN: 31,
};
/** A bit for each of the CPU's extensions, by its letter. */
const EXTENSIONS = [...'imafdc'].reduce((bits, letter) => bits | (1 << (letter.charCodeAt(0) - 'a'.charCodeAt(0))), 0);

export interface InitialStack {
  readonly pointer: number;
  /** From `pointer` to the top of the stack. */
  readonly bytes: Uint8Array;
  /** Pairs of a type and a value. */
  readonly auxiliaryVector: readonly number[];
}

/** Strings have one character for each byte. */
export const bytesOfText = (text: string): Uint8Array => Uint8Array.from(text, (character) => character.charCodeAt(0));
export const bytesOfWords = (words: readonly number[]): Uint8Array => new Uint8Array(Uint32Array.from(words).buffer);

/** `seed` fixes the "random" bytes. Drawing them would change the choices of a random replacement policy. */
export function initialStack(
  seed: number,
  { entry, headers }: Executable,
  path: string,
  args: readonly string[],
  environment: readonly string[],
): InitialStack {
  const pieces: { address: number; bytes: Uint8Array }[] = [];
  let pointer = STACK_END;
  const push = (bytes: Uint8Array, alignment: number): number => {
    pointer -= bytes.length + ((pointer - bytes.length) % alignment);
    pieces.push({ address: pointer, bytes });
    return pointer;
  };
  const pushStrings = (strings: readonly string[]): number[] =>
    strings
      .toReversed()
      .map((text) => push(bytesOfText(`${text}\0`), 1))
      .reverse();

  const [[pathAt], envp, argv] = [[path], environment, args].map(pushStrings);
  const random = push(bytesOfWords([1, 2, 3, 4].map((word) => Math.imul(4 * seed + word, 0x9e3779b1))), 4);
  // prettier-ignore
  const auxiliaryVector = [
    At.PHDR, headers.address ?? push(headers.bytes, 4),
    At.PHENT, SEGMENT_HEADER_SIZE,
    At.PHNUM, headers.bytes.length / SEGMENT_HEADER_SIZE,
    At.PAGESZ, PAGE_SIZE,
    At.ENTRY, entry,
    At.HWCAP, EXTENSIONS,
    At.CLKTCK, TICKS_PER_SECOND,
    At.RANDOM, random,
    At.EXECFN, pathAt,
    ...[At.BASE, At.FLAGS, At.UID, At.EUID, At.GID, At.EGID, At.SECURE, At.NULL].flatMap((type) => [type, 0]),
  ];
  push(bytesOfWords([args.length, ...argv, 0, ...envp, 0, ...auxiliaryVector]), 16);

  const bytes = new Uint8Array(STACK_END - pointer);
  for (const piece of pieces) bytes.set(piece.bytes, piece.address - pointer);
  return { pointer, bytes, auxiliaryVector };
}
