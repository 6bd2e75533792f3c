// The ilp32 calling convention: where each argument goes. A float or a double goes where an integer of its size would.

import { alignUp } from '../../byte-writer.ts';
import type { Register } from '../ir/ir.ts';
import { ARGUMENTS } from '../ir/machine.ts';
import { alignmentOf, sizeOf, type Type } from '../types/types.ts';

/** Anything larger than two words is passed as the address of a copy, and returned through a hidden first argument. */
export const goesByAddress = (type: Type): boolean => sizeOf(type) > 8;

export const wordCount = (type: Type): number =>
  type.kind === 'void' ? 0 : goesByAddress(type) ? 1 : Math.ceil(sizeOf(type) / 4);

export const needsEvenWord = (type: Type): boolean =>
  wordCount(type) === 2 && (type.kind !== 'composite' || alignmentOf(type) >= 8);

/** A register, or an offset from the caller's stack pointer. */
export type WordPlace = { readonly register: Register } | { readonly offset: number };

/**
 * The arguments form one row of words: the first eight in registers, the rest on the stack.
 * `next` is the word after the last.
 */
export function placeArguments(
  types: readonly Type[],
  namedCount: number,
  result: Type,
): { places: WordPlace[][]; next: number } {
  let next = goesByAddress(result) ? 1 : 0;
  const places = types.map((type, index) => {
    if (needsEvenWord(type) && (index >= namedCount || next >= ARGUMENTS.length)) next = alignUp(next, 2);
    return Array.from({ length: wordCount(type) }, (): WordPlace => {
      const word = next++;
      return word < ARGUMENTS.length ? { register: ARGUMENTS[word] } : { offset: offsetOfWord(word) };
    });
  });
  return { places, next };
}

/** A variadic function stores its argument registers just below the stack's words, which makes the row whole. */
export const offsetOfWord = (word: number): number => 4 * (word - ARGUMENTS.length);
