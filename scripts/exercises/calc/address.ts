// Reads the addresses that a sum is given, by the rules by which `sim` reads those of a trace.

import { UserError } from '../../common/user-error.ts';
import { bigintOf, HEX, type Radix, RADIX_NAMES, radixOf, Unclear } from '../trace/numerals.ts';

const LONGEST = 200;

interface Numbers {
  readonly values: readonly bigint[];
  /** Of those that do not mark their own. */
  readonly radix: Radix;
}

function radixFor(words: readonly string[], flag: string): Radix {
  // A sum has no named pages, so letters can only be digits.
  if (words.some((word) => HEX.test(word) && /^(?!0x|0b[01]+$).*[a-f]/i.test(word))) return 16;
  try {
    return radixOf(words, flag) ?? 10;
  } catch (error) {
    throw error instanceof Unclear ? new UserError(error.message) : error;
  }
}

/** The words are judged together, unless `radix` is given, by `flag`. `what` is such as "an address". */
export function readNumbers(texts: readonly string[], what: string, flag: string, given: Radix | undefined): Numbers {
  const words = texts.map((text) => text.replace(/\s|(?<=^[1-9][\d,]*),(?=\d{3}(?!\d))/g, ''));
  const radix = given ?? radixFor(words, flag);
  const values = words.map((word, at) => {
    const value = word.length > LONGEST ? undefined : bigintOf(word, radix);
    if (value !== undefined) return value;
    throw new UserError(`"${texts[at]}" is not ${what}; write it in ${RADIX_NAMES[radix]}, or with 0x or 0b`);
  });
  return { values, radix };
}

/** A line for the working, if the radix had to be inferred and is not the usual one. */
export const radixNote = (texts: readonly string[], radix: Radix, what: string): string[] =>
  radix === 10 || texts.every((text) => /^\s*0[xb]/i.test(text)) ? [] : [`${what} read as ${RADIX_NAMES[radix]}.`];

/** For JSON, which holds a number exactly only up to 2 ** 53. */
export const exact = (value: bigint): number | string =>
  value <= Number.MAX_SAFE_INTEGER ? Number(value) : String(value);
