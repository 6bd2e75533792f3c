// Reads the page table that an exercise gives, from the command line or from a file.

import { UserError } from '../../common/user-error.ts';
import { itemsOf } from '../../common/values.ts';
import { readText } from '../../common/node/input-file.ts';
import { headerKind, sheetOf, tidy } from '../trace/cells.ts';
import { Lines } from '../trace/lines.ts';
import type { Radix } from '../trace/numerals.ts';
import { radixNote, readNumbers } from './address.ts';

export interface GivenTable {
  /** By the page's number, or by its indexes with dots between them. Null for a page that is not in memory. */
  readonly frames: ReadonlyMap<string, bigint | null>;
  readonly radix: Radix;
  readonly notes: readonly string[];
}

/** With no page, it is for the page whose number is its place in the table. */
interface Entry {
  readonly place: string;
  readonly page?: string;
  /** Undefined if the entry is not valid. */
  readonly frame: string | undefined;
}

const NO_FRAME = /^(?:[-–—]*|x|i|invalid|none|disk)$/i;
const VALID = /^(?:1(?:\.0)?|v|valid|y|yes|t|true)$/i;
const INVALID = /^(?:0(?:\.0)?|i|invalid|n|no|f|false)$/i;
const ARROW = /\s*(?:[:=→]|-+>)\s*/g;

const frameIn = (word: string = ''): string | undefined => (NO_FRAME.test(word) ? undefined : word);

function tableOf(entries: readonly Entry[], given: Radix | undefined): GivenTable {
  const isBare = (word: string): boolean => /^(?!0b[01]+$)[\da-f_]+$/i.test(word);
  const bareFrames = entries.flatMap(({ frame }) => frame ?? []).filter(isBare);
  const words = [...entries.flatMap(({ page }) => page?.split('.') ?? []).filter(isBare), ...bareFrames];
  // Frames are often padded where pages are not, so unless there are letters the frames alone settle it.
  const judged = words.some((word) => /[a-f]/i.test(word)) ? words : bareFrames;
  const { radix } = readNumbers(judged, 'a number', '--table-radix', given);
  const frames = new Map<string, bigint | null>();
  entries.forEach(({ place, page, frame }, at) => {
    try {
      const key = page === undefined ? String(at) : readNumbers(page.split('.'), 'a page', '', radix).values.join('.');
      if (frames.has(key)) throw new UserError(`page ${page} is given twice`);
      frames.set(key, frame === undefined ? null : readNumbers([frame], 'a frame', '', radix).values[0]);
    } catch (error) {
      throw error instanceof UserError ? new UserError(`${place}: ${error.message}`) : error;
    }
  });
  return { frames, radix, notes: radixNote(words, radix, 'The table is') };
}

/** `5,6,-,2`, or `0:5,1:6,3:2`. */
export function typedTable(text: string, radix: Radix | undefined): GivenTable {
  const items = itemsOf(text.replace(ARROW, ':')).map((item) => item.split(':'));
  if (items.some(({ length }) => length > 2 || length !== items[0].length)) {
    throw new UserError('--table takes the frames in order, as in 5,6,-,2, or else pairs, as in 0:5,1:6,3:2');
  }
  return tableOf(
    items.map((item) => ({ place: '--table', page: item.at(-2), frame: frameIn(item.at(-1)) })),
    radix,
  );
}

function roleOf(title: string): string {
  if (/^(?:valid|present|resident|v|p|v\/i)(?: bit)?$/.test(tidy(title))) return 'valid';
  if (/frame|^p[pf]n|^physical/.test(tidy(title))) return 'frame';
  return headerKind(title) === 'page' || /^(?:virtual|logical|index)/.test(tidy(title)) ? 'page' : '';
}

/** A line holds a frame, or a page and its frame. Any other columns need a header, such as `page,valid,frame`. */
export function tableInFile(path: string, radix: Radix | undefined): GivenTable {
  const [lines, numbers]: [string[], number[]] = [[], []];
  new Lines({}, false, (line, number) => {
    numbers.push(number);
    lines.push(line.replace(ARROW, ' '));
  }).add(Buffer.from(readText(path)));
  if (lines.length === 0) throw new UserError(`${path} holds no page table`);
  const { rows } = sheetOf(lines);
  const headerAt = rows.findIndex(
    (row) => row.some((cell) => roleOf(cell) === 'frame') && row.length >= rows.at(-1)!.length,
  );
  const roles = rows[headerAt]?.map(roleOf) ?? (rows[0].length === 1 ? ['frame'] : ['page', 'frame']);
  const twice = roles.find((role, at) => role && roles.indexOf(role) < at);
  if (twice)
    throw new UserError(
      `${path}: two columns could be the ${twice}; give the columns the headings page, frame and valid`,
    );
  const [pageAt, frameAt, validAt] = ['page', 'frame', 'valid'].map((role) => roles.indexOf(role));

  const entries = rows.slice(headerAt + 1).map((row, at): Entry => {
    const place = `${path}:${numbers[headerAt + 1 + at]}`;
    if (row.length === 0 || row.slice(roles.length).some(Boolean)) {
      throw new UserError(
        `${place}: expected ${roles.length} columns; name them in a header, such as page,valid,frame`,
      );
    }
    const valid = validAt < 0 ? '1' : (row[validAt] ?? '');
    if (!VALID.test(valid) && !INVALID.test(valid))
      throw new UserError(`${place}: "${valid}" is not a valid bit: 1 or 0, v or i`);
    if (validAt >= 0 && VALID.test(valid) && frameIn(row[frameAt]) === undefined)
      throw new UserError(`${place}: the entry is valid, but has no frame`);
    return {
      place,
      page: pageAt < 0 ? undefined : (row[pageAt] ?? ''),
      frame: VALID.test(valid) ? frameIn(row[frameAt]) : undefined,
    };
  });
  if (entries.length === 0) throw new UserError(`${path} has a header, but no entries below it`);
  const ignored = rows[headerAt]?.filter((title, at) => title && !roles[at]).map((title) => `"${title}"`) ?? [];
  const table = tableOf(entries, radix);
  return {
    ...table,
    notes: [...table.notes, ...(ignored.length > 0 ? [`Ignored columns: ${ignored.join(', ')}.`] : [])],
  };
}
