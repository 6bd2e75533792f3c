// Tells a trace's format from its first lines. Where two readings are both likely it asks, and does not guess.

import {
  accessFirst,
  accessLast,
  characters,
  dinero,
  fieldsOf,
  type Format,
  list,
  pin,
  runs,
  wordsOf,
} from './formats.ts';
import { MAGIC, recorded } from './recorded.ts';
import { table } from './table.ts';
import { BadLine, isAccess, notationOf, quoted } from './values.ts';

export const FORMAT_NAMES = [
  'list',
  'characters',
  'access-last',
  'access-first',
  'dinero',
  'pin',
  'runs',
  'pagelab',
] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

export interface FormatOptions {
  readonly format?: FormatName;
  /** A spreadsheet's column, by header or by number from 1. */
  readonly column?: string;
  readonly radix?: 10 | 16;
}

/** Most and not all, so that one bad line is reported as that, and does not change how the others are read. */
const mostly = <Item>(items: readonly Item[], test: (item: Item) => boolean): boolean =>
  2 * items.filter(test).length > items.length;

function formatNamed(name: FormatName, lines: readonly string[], radix: FormatOptions['radix']): Format {
  const field = (index: number): string[] => lines.flatMap((line) => fieldsOf(line)[index] ?? []);
  const makers: Record<FormatName, () => Format> = {
    list: () =>
      list(
        notationOf(
          lines.flatMap(wordsOf).map((word) => word.split(':')[0]),
          radix,
        ),
      ),
    'access-last': () => accessLast(notationOf(field(0), radix)),
    // The formats with I, L, S and M are hexadecimal even where every digit is a decimal one.
    'access-first': () =>
      accessFirst(notationOf(field(1), radix ?? (field(0).some((word) => /^[ilsm]$/i.test(word)) ? 16 : undefined))),
    characters,
    dinero,
    pin,
    runs,
    pagelab: recorded,
  };
  return makers[name]();
}

/** A format with one reference on a line, and an access beside it. */
function accessFormat(rows: readonly string[][]): FormatName | undefined {
  const isNumeric = (word: string): boolean => /\d/.test(word) || /^[a-f]{2,}$/i.test(word);
  // Pages may be called R or W themselves, so beside a name an access counts only if there are several lines.
  const isReference = (word: string): boolean => isNumeric(word) || (rows.length > 1 && !isAccess(word));
  if (mostly(rows, (row) => row.length === 3 && row[0].endsWith(':') && isAccess(row[1]))) return 'pin';
  if (mostly(rows, (row) => row.length === 2 && isAccess(row[1]) && isReference(row[0]))) return 'access-last';
  const isAccessFirst = ([access, reference, ...rest]: string[]): boolean =>
    isAccess(access) && reference !== undefined && isReference(reference) && rest.length <= 1 && rest.every(isNumeric);
  return mostly(rows, isAccessFirst) ? 'access-first' : undefined;
}

/** A format that has only references, or only numbers. */
function bareFormat(lines: readonly string[], rows: readonly string[][]): FormatName {
  const [first] = rows;
  if (rows.length === 1) {
    const [word, ...others] = wordsOf(lines[0]);
    if (others.length > 0 || word === undefined) return 'list';
    if (/^\p{L}{2,}$/u.test(word)) return 'characters';
    if (!/^\d{4,}$/.test(word)) return 'list';
    throw new BadLine(
      `is ${quoted(word)} one number, or a page for each digit? Give --format list or --format characters`,
    );
  }
  if (lines.some((line) => line.includes(',')) && lines.every((line) => /^"?\d{1,3}(,\d{3})*"?$/.test(line.trim()))) {
    throw new BadLine('do the commas group thousands? If so take them out; if they separate pages, give --format list');
  }
  if (mostly(rows, (row) => (row.length === 2 || row.length === 3) && /^[012]$/.test(row[0]))) {
    if (rows.some((row) => /^(?=.*\d)(?:0x.+|[\da-f]{5,}|.*[a-f].*)$/i.test(row[1] ?? ''))) return 'dinero';
    throw new BadLine('is this a Dinero trace, or a list of pages? Give --format dinero or --format list');
  }
  if (mostly(rows, (row) => row.length === 4 && /^[1-9]/.test(row[1]) && row[2] === '0') && rows.length > 3)
    return 'runs';
  const isGrid =
    rows.length > 2 && first.length > 1 && first.length < 8 && rows.every((row) => row.length === first.length);
  if (isGrid && first.some((word) => /^\d/.test(word))) {
    throw new BadLine(`are all ${first.length} columns references? Give --format list if so, or else --column N`);
  }
  return 'list';
}

/** `lines` are not blank, and there is at least one. */
export function detectFormat(lines: readonly string[], { format, column, radix }: FormatOptions): Format {
  if (format) return formatNamed(format, lines, radix);
  if (lines[0].startsWith(MAGIC)) return recorded();
  const rows = lines.map(fieldsOf);
  return table(lines, column, radix) ?? formatNamed(accessFormat(rows) ?? bareFormat(lines, rows), lines, radix);
}
