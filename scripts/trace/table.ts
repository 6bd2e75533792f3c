// One column of a spreadsheet, found by its header or named by the user, with a column of accesses if there is one.

import { Kind } from './batch.ts';
import type { Format } from './formats.ts';
import { BadLine, HEX, isAccess, kindOf, notationOf, quoted, Values } from './values.ts';

const PAGE_HEADER = /^(?:virtual )?(?:pages?|vpn|blocks?|references?|refs?)(?: ?(?:number|num|no|id|string|#))?$/;
const ADDRESS_HEADER = /^(?:virtual |logical |memory |v)?addr(?:ess(?:es)?)?(?: hex)?$/;
const MOST_TITLE_LINES = 5;

const tidy = (header: string): string =>
  header
    .toLowerCase()
    .replace(/[\s_.():-]+/g, ' ')
    .trim();
const isKnownHeader = (cell: string): boolean => PAGE_HEADER.test(tidy(cell)) || ADDRESS_HEADER.test(tidy(cell));

/** Splits at the delimiter, except within double quotes. With no delimiter, splits at spaces. */
function cellsOf(line: string, delimiter: string | undefined): string[] {
  if (delimiter === undefined) return line.match(/"[^"]*"|\S+/g)?.map((cell) => cell.replaceAll('"', '')) ?? [];
  const cells = [''];
  line.split('"').forEach((part, index) => {
    const [first, ...rest] = index % 2 === 1 ? [part] : part.split(delimiter);
    cells[cells.length - 1] += first;
    for (const cell of rest) cells.push(cell);
  });
  return cells.map((cell) => cell.trim());
}

/** The one that most lines have. If none has any and the last is one word, there is a single column. */
function delimiterOf(lines: readonly string[]): string | undefined {
  const bare = lines.map((line) => line.replace(/"[^"]*"/g, '_'));
  const found = ['\t', ';', ',', '|'].find(
    (each) => 2 * bare.filter((line) => line.includes(each)).length > bare.length,
  );
  return found ?? (/\s/.test(bare.at(-1)!.trim()) ? undefined : '\n');
}

/** The header is a row that names the column, or else a first row of words above rows of numbers. */
function headerIndex(rows: readonly string[][], column: string | undefined): number {
  const isWanted = (cell: string): boolean =>
    isKnownHeader(cell) || (/\D/.test(column ?? '') && tidy(cell) === tidy(column!));
  const hasNumber = (row: string[]): boolean => row.some((cell) => HEX.test(cell) && /\d/.test(cell));
  const top = rows.slice(0, Math.min(MOST_TITLE_LINES + 1, rows.length - 1));
  const named = top.findLastIndex((row) => row.some(isWanted) && !hasNumber(row));
  if (named >= 0 && !top.slice(0, named).some((row) => row.length === 1 && /^\d+$/.test(row[0]))) return named;
  const areWords = rows[0].some((cell) => /\p{L}{2}/u.test(cell)) && !hasNumber(rows[0]);
  const numbersFollow = rows.length > 1 && rows[1].some((cell) => /^\d/.test(cell));
  return areWords && numbersFollow && rows[0].length === rows[1].length ? 0 : -1;
}

function columnIndex(header: string[] | undefined, candidates: number[], column: string | undefined): number {
  const choices = header?.filter(Boolean).map(quoted).join(', ');
  if (column !== undefined) {
    const index = header?.findIndex((cell) => tidy(cell) === tidy(column)) ?? -1;
    if (index >= 0) return index;
    if (/^[1-9]\d*$/.test(column)) return Number(column) - 1;
    throw new BadLine(`there is no column ${quoted(column)}; ${choices ? `there are ${choices}` : 'give its number'}`);
  }
  const known = candidates.filter((index) => isKnownHeader(header![index]));
  const likely = known.length > 0 ? known : candidates;
  if (likely.length === 1) return likely[0];
  throw new BadLine(`which column holds the references? Give --column with one of ${choices}`);
}

/** Undefined if `lines` have no header and no column is asked for. */
export function table(lines: readonly string[], column?: string, radix?: 10 | 16): Format | undefined {
  const delimiter = delimiterOf(lines);
  const rows = lines.map((line) => cellsOf(line, delimiter));
  const headerAt = headerIndex(rows, column);
  if (headerAt < 0 && column === undefined) return undefined;

  const header = rows[headerAt] as string[] | undefined;
  const body = rows.slice(headerAt + 1);
  const cellsIn = (index: number): string[] => body.map((row) => row[index]).filter(Boolean);
  const filled = [...(header ?? body[0]).keys()].filter((index) => cellsIn(index).length > 0);
  const holdsAccesses = (index: number): boolean =>
    !isKnownHeader(header?.[index] ?? '') && 2 * cellsIn(index).filter(isAccess).length > cellsIn(index).length;
  const chosen = columnIndex(
    header,
    filled.length > 1 ? filled.filter((index) => !holdsAccesses(index)) : filled,
    column,
  );
  const accesses = filled.find((index) => index !== chosen && holdsAccesses(index));
  const width = Math.max(header?.length ?? 0, body[0].length);

  const nameOf = (index: number): string => (header?.[index] ? quoted(header[index]) : String(index + 1));
  const title = tidy(header?.[chosen] ?? '');
  const values = new Values(notationOf(cellsIn(chosen), radix));
  return {
    layout:
      `column ${nameOf(chosen)}${accesses === undefined ? '' : ` with accesses in ${nameOf(accesses)}`}` +
      (headerAt > 0 ? ', below a title' : ''),
    values,
    unit: ADDRESS_HEADER.test(title) ? 'address' : /page|vpn/.test(title) ? 'page' : undefined,
    headerLines: headerAt + 1,
    readLine(line, batch) {
      const cells = cellsOf(line, delimiter);
      if (!cells[chosen]) throw new BadLine(`column ${nameOf(chosen)} is empty`);
      if (cells.slice(width).some(Boolean)) throw new BadLine(`${quoted(line)} has more than ${width} columns`);
      batch.add(values.read(cells[chosen]), accesses === undefined ? Kind.LOAD : kindOf(cells[accesses] ?? ''));
    },
  };
}
