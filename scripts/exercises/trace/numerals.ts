// How numbers are written. `sim`, `cache` and `calc` all judge that here, so that they read a number alike.

export type Radix = 2 | 10 | 16;

/** Two readings are both likely. The message asks which, and names the flag for each. */
export class Unclear extends Error {}

export const RADIX_NAMES = { 2: 'binary', 10: 'decimal', 16: 'hexadecimal' } as const;
const PREFIXES = { 2: '0b', 10: '', 16: '0x' } as const;

export const HEX = /^(?:0x)?[\da-f]+$/i;
export const NUMERALS = { 2: /^[01]+$/, 10: /^\d+(?:\.00?)?$/, 16: HEX } as const;

/** Takes off `0x`, `0b` or a final `h`, which settle the radix, and underscores. In hexadecimal, 0b is two digits. */
export function unmarked(word: string, usual: Radix): [digits: string, radix: Radix] {
  const bare = word.replace(/(?<=[\da-f])_(?=[\da-f])/gi, '');
  const [, hex] = /^0x([\da-f]+)$/i.exec(bare) ?? /^(\d[\da-f]*)h$/i.exec(bare) ?? [];
  if (hex) return [hex, 16];
  return usual !== 16 && /^0b[01]+$/i.test(bare) ? [bare.slice(2), 2] : [bare, usual];
}

/** Undefined if `word` is not a number. */
export function bigintOf(word: string, usual: Radix): bigint | undefined {
  const [digits, radix] = unmarked(word, usual);
  if (!NUMERALS[radix].test(digits)) return undefined;
  return BigInt(PREFIXES[radix] + digits.split('.')[0]);
}

export const numeral = (value: bigint | number, radix: Radix): string => PREFIXES[radix] + value.toString(radix);

/** For words of only 0 and 1. Eight such digits are as often a hexadecimal word as a byte, and ten may be a billion. */
function isBinary(words: readonly string[], flag: string): boolean {
  const longest = words.reduce((a, b) => (b.length > a.length ? b : a));
  const isPadded = words.some((word) => word.length >= 3 && word[0] === '0');
  if (longest.length >= (isPadded ? 9 : 12)) return true;
  if (!isPadded && longest.length < 8) return false;
  const other = longest.length >= 6 && isPadded ? 16 : 10;
  throw new Unclear(`is "${longest}" binary or ${RADIX_NAMES[other]}? Give ${flag} 2 or ${flag} ${other}`);
}

/**
 * The radix of those of `words` that do not mark their own; undefined if most are no numbers at all. One stray letter
 * among decimal numbers is a slip, to be reported, and not hexadecimal. `flag` is what settles a question.
 */
export function radixOf(words: readonly string[], flag: string = '--radix'): Radix | undefined {
  const bare = words.map((word) => word.replaceAll('_', ''));
  const share = (pattern: RegExp): number => bare.filter((word) => pattern.test(word)).length / bare.length;
  if (share(/^0x|^\d[\da-f]*h$/i) === 1) return 16;
  if (share(/^0b[01]+$/i) === 1) return 2;
  if (share(/^[01]+$/) === 1 && isBinary(bare, flag)) return 2;
  const isPadded = bare.every(({ length }) => length === bare[0].length && length >= 6) && share(/^0|[a-f]/i) > 0;
  const isLettered = share(/^[\da-f]{3,}$/i) >= 0.5 && share(/^(?!0b[01]+$)(?=.*\d)(?=.*[a-f])[\da-f]{3,}$/i) >= 0.2;
  if (share(HEX) >= 0.9 && share(/\d/) > 0 && (isPadded || isLettered)) return 16;
  return share(/^[-+]?\d/) >= 0.5 ? 10 : undefined;
}
