// Turns the words of a trace into numbers, and those numbers back into words for tables.

import { Kind } from './batch.ts';

/** What is wrong with a line. The reader adds the place. */
export class BadLine extends Error {}

export const quoted = (text: string): string => `"${text.length > 40 ? `${text.slice(0, 40)}...` : text}"`;

/** `names` are words such as A or stack. A number with 0x before it is hexadecimal in any notation. */
export type Notation = 'decimal' | 'hex' | 'names';

export const DECIMAL = /^\d+(?:\.00?)?$/;
export const HEX = /^(?:0x)?[\da-f]+$/i;
const NAME = /^[\p{L}\p{N}_][\p{L}\p{N}\p{M}_]{0,63}$/u;

const ACCESS_WORDS: readonly (readonly [Kind, string])[] = [
  [Kind.FETCH, 'i fetch ifetch'],
  [Kind.LOAD, 'r l read load'],
  [Kind.STORE, 'w s write store'],
  [Kind.MODIFY, 'm modify'],
];
const KINDS = new Map(ACCESS_WORDS.flatMap(([kind, words]) => words.split(' ').map((word) => [word, kind] as const)));

export const isAccess = (word: string): boolean => KINDS.has(word.toLowerCase());

export function kindOf(word: string): Kind {
  const kind = KINDS.get(word.toLowerCase());
  if (kind === undefined) throw new BadLine(`${quoted(word)} is not an access: R, W, I, L, S or M`);
  return kind;
}

/** A double is exact only to 2 ** 53. From here up, a number's upper half is replaced by its place in a list. */
const WIDE = 2 ** 52;
const HALF = 2 ** 32;
const MOST_UPPER_HALVES = WIDE / HALF;
const MOST_NAMES = 1 << 23;

export class Values {
  private readonly codes = new Map<string | bigint, number>();
  private readonly names: string[] = [];
  private readonly upperHalves: bigint[] = [];

  constructor(readonly notation: Notation) {}

  read(word: string): number {
    if (this.notation === 'names') return this.readName(word);
    const isPrefixed = word[1] === 'x' || word[1] === 'X';
    const isHex = isPrefixed || this.notation === 'hex';
    if (!(isHex ? HEX : DECIMAL).test(word)) {
      const hint = HEX.test(word) ? '; if the numbers are hexadecimal, give --radix 16' : '';
      throw new BadLine(`${quoted(word)} is not a ${isHex ? 'hexadecimal' : 'whole'} number${hint}`);
    }
    const value = parseInt(word, isHex ? 16 : 10);
    if (value < WIDE) return value;
    if (value > 2 ** 64) throw new BadLine(`${quoted(word)} does not fit in 64 bits`);
    return this.narrowed(BigInt(isHex && !isPrefixed ? `0x${word}` : word.split('.')[0]));
  }

  /** The name of the page that holds `pageSize` values from `page * pageSize` on. */
  label(page: number, pageSize: number): string {
    if (this.notation === 'names') return this.names[page];
    const value = Math.min(page * pageSize + pageSize - 1, 2 * WIDE - 1);
    const upper = this.upperHalves[Math.floor((value - WIDE) / HALF)];
    const number = upper === undefined ? page : ((upper << 32n) + BigInt(value % HALF)) / BigInt(pageSize);
    return this.notation === 'hex' ? `0x${number.toString(16)}` : String(number);
  }

  private readName(word: string): number {
    let code = this.codes.get(word);
    if (code !== undefined) return code;
    if (!NAME.test(word)) throw new BadLine(`${quoted(word)} is not a page: use up to 64 letters or digits`);
    if (this.names.length === MOST_NAMES) throw new BadLine('there are more than 8 million different names');
    this.codes.set(word, (code = this.names.push(word) - 1));
    return code;
  }

  private narrowed(value: bigint): number {
    const upper = value >> 32n;
    if (!this.codes.has(upper)) {
      if (this.codes.size === MOST_UPPER_HALVES) throw new BadLine('64-bit addresses span over a million 4 GiB areas');
      this.codes.set(upper, this.upperHalves.push(upper) - 1);
    }
    return WIDE + this.codes.get(upper)! * HALF + Number(value & 0xffffffffn);
  }
}

/** Judges from a sample. One stray letter among decimal numbers is a slip, to be reported, and not hexadecimal. */
export function notationOf(words: readonly string[], radix: 10 | 16 | undefined): Notation {
  if (radix) return radix === 16 ? 'hex' : 'decimal';
  const share = (pattern: RegExp): number => words.filter((word) => pattern.test(word)).length / words.length;
  if (share(/^0x/i) === 1) return 'hex';
  const isPadded = words.every(({ length }) => length === words[0].length && length >= 6) && share(/^0|[a-f]/i) > 0;
  const isLettered = share(/^[\da-f]{3,}$/i) >= 0.5 && share(/^(?=.*\d)(?=.*[a-f])[\da-f]{3,}$/i) >= 0.2;
  if (share(HEX) >= 0.9 && share(/\d/) > 0 && (isPadded || isLettered)) return 'hex';
  return share(/^[-+]?\d/) >= 0.5 ? 'decimal' : 'names';
}
