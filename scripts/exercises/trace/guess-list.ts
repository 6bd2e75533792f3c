// Tells the format of lines that have no header and no field of accesses, and asks about whatever may not be a reference.

import { columnOf, fieldsOf, type FormatName, mostly, type TraceOptions } from './format.ts';
import type { Sample } from './lines.ts';
import { isJoiner, markingOf, wordsOf } from './lists.ts';
import { Unclear } from './numerals.ts';
import { isAccess, quoted } from './values.ts';

const MOST_COUNT_LINES = 3;

/** Programming exercises put the number of frames, or of references, on a line before the string or after it. */
export function askAboutCounts({ lines, numbers }: Sample): void {
  if (lines.some((line) => line.includes(',')) && lines.every((line) => /^"?\d{1,3}(,\d{3})*"?$/.test(line.trim()))) {
    if (lines.length === 1) return;
    throw new Unclear('do the commas group thousands? If so take them out; if they separate pages, give --format list');
  }
  const widths = lines.map((line) => wordsOf(line).length);
  const isCounts = (line: string): boolean => /^\s*\d+(?:[\s,]+\d+){0,2}\s*$/.test(line);
  const outweighs = (body: number, other: number): boolean =>
    isCounts(lines[other]) && widths[body] >= (widths[other] === 1 ? 2 : 2 * widths[other] + 1);

  const heads = [...lines.keys()].slice(0, MOST_COUNT_LINES + 1);
  let first = heads.findLast((at) => heads.slice(0, at).every((other) => outweighs(at, other)))!;
  const rest = lines.slice(1).map(Number);
  if (rest.length > 3 && Number(lines[0]) === rest.length && rest.every((page) => page < rest.length)) first = 1;
  const isLastCount =
    lines.length === first + 2 && widths[first + 1] === 1 && outweighs(first, first + 1) && !/,\s*$/.test(lines[first]);
  if (first === 0 && !isLastCount) return;
  const at = first > 0 ? 0 : 1;
  throw new Unclear(
    `is ${quoted(lines[at].trim())} on line ${numbers[at]} a count, as of frames? If so give ` +
      `--lines ${numbers[first]}${isLastCount ? '' : '-'}; if every number is a reference, give --format list`,
  );
}

function oneWord(word: string): FormatName {
  if (/^\p{L}{2,}$/u.test(word)) return 'characters';
  if (!/^\d{4,}$/.test(word)) return 'list';
  throw new Unclear(
    `is ${quoted(word)} one number, or a page for each digit? Give --format list or --format characters`,
  );
}

/** Dinero's labels look like process ids. Its fetches run on in small steps, and its addresses have no 0x. */
function isDinero(rows: readonly string[][]): boolean {
  const fetches = rows.filter(([label]) => label === '2').map((row) => parseInt(row[1], 16));
  const steps = fetches.slice(1).map((address, i) => address - fetches[i]);
  if (steps.length > 3 && fetches[0] > 0xff && mostly(steps, (step) => step > 0 && step <= 8)) return true;
  const [labels, addresses, extras] = [0, 1, 2].map((index) => columnOf(rows, index));
  const fetched = new Set(fetches.map((address) => Math.floor(address / 4096)));
  return (
    labels.includes('0') &&
    addresses.some((word) => /^(?:0[\da-f]{4,}|(?=.*\d)[\da-f]*[a-f][\da-f]*)$/i.test(word)) &&
    !rows.some(([label, address]) => label === '1' && fetched.has(Math.floor(parseInt(address, 16) / 4096))) &&
    !mostly(extras, (word) => /^(?:[012]|.{4,})$/.test(word))
  );
}

/** For lines that all have the same few fields. */
function gridFormat(rows: readonly string[][], reference: string): FormatName | undefined {
  const width = rows[0].length;
  const fields = `--fields ${['pid', reference, ...Array(Math.max(0, width - 2)).fill('skip')].join(',')}`;
  if (mostly(rows, (row) => (row.length === 2 || row.length === 3) && /^[012]$/.test(row[0]))) {
    if (isDinero(rows)) return 'dinero';
    throw new Unclear(
      `is this a Dinero trace, a list of pages, or processes and their references? Give --format dinero or --format list or ${fields}`,
    );
  }
  if (rows.length > 3 && mostly(rows, (row) => row.length === 4 && /^[1-9]/.test(row[1]) && row[2] === '0'))
    return 'runs';
  const isGrid = width > 1 && width < 8 && rows.every((row) => row.length === width);
  // Two lines of like words are a list that was broken in the middle, and so are any lines of names.
  const kinds = new Set(
    rows[0].map((word) => (/^\d{1,2}$/.test(word) ? 'small' : /^\d/.test(word) ? 'large' : /\d/.test(word))),
  );
  if (!isGrid || (kinds.size === 1 && (rows.length === 2 || !/^\d/.test(rows[0][0])))) return undefined;
  throw new Unclear(
    `are all ${width} columns references? Give --format list if so; or else --column N, or name them as in ${fields}`,
  );
}

function isMarked(words: readonly string[]): boolean {
  const pairs = markingOf(words)?.pairs ?? [];
  const accesses = new Set(pairs.map(([access]) => access.toLowerCase()));
  const areNumbered = pairs.every(([, reference]) => /^\d/.test(reference));
  const areReadsOrWrites = [...accesses].every((access) => /^[rw]/.test(access));
  // Words such as "stack" and "main" also begin with an access's letter.
  const isShort = pairs.every(([, reference]) => reference.length === 1);
  if (pairs.length < 2 || !(areNumbered ? areReadsOrWrites || accesses.size > 1 : areReadsOrWrites && isShort))
    return false;
  if (areNumbered && (words.some((word) => /^\d/.test(word)) || (areReadsOrWrites && accesses.size > 1))) return true;
  throw new Unclear(
    `is ${quoted(pairs[0][0])} an access, or a page's name or part of one? Give --format marked or --format list`,
  );
}

function askAboutWords(lines: readonly string[], words: readonly string[], reference: string): void {
  const groups = Array.from(lines.join(' ').matchAll(/[([]([^()[\]]*)[)\]]/g), ([, group]) => wordsOf(group));
  if (groups.length > 1 && groups.every(({ length }) => length === groups[0].length && length > 1 && length < 4)) {
    throw new Unclear(
      `is each pair of brackets one reference? If so name its fields, as in --fields pid,${reference}` +
        `${groups[0].length > 2 ? ',access' : ''}; if every item is a page, give --format list`,
    );
  }
  const names = words.map((word) => word.split(':')[0]);
  const stray = names.find((name) => /^\p{L}\p{Ll}+$/u.test(name));
  if (stray && mostly(names, (name) => /^\p{L}\d*$/u.test(name))) {
    throw new Unclear(`is ${quoted(stray)} a page? Give --format list if so, or else take it out`);
  }
}

export function guessList(lines: readonly string[], options: TraceOptions, hasSwitches: boolean): FormatName {
  const words = lines.flatMap(wordsOf).filter((word) => !isJoiner(word));
  if (lines.length === 1 && words.length === 1) return oneWord(words[0]);
  const hasSuffixes = words.some((word) => isAccess(word.split(':').slice(1).at(-1) ?? ''));
  if (!hasSuffixes && isMarked(words)) return 'marked';
  const reference = options.addresses || words.some((word) => /^0x|^[\da-f]{4,}$/i.test(word)) ? 'address' : 'page';
  // Between switch lines, three or more short words on a line are that process's pages.
  if (hasSwitches && lines.every((line) => /^\s*(?:\w{1,3}[\s,]+){2,}\w{1,3}\s*$/.test(line))) return 'list';
  const grid =
    lines.length > 1 && !words.some((word) => /:./.test(word)) ? gridFormat(lines.map(fieldsOf), reference) : undefined;
  if (!grid) askAboutWords(lines, words, reference);
  return grid ?? 'list';
}
