// Lines whose fields are named: by a spreadsheet's header, or by the user with --column or --fields.

import { headerIndex, headerKind, namesReferences, sheetOf, tidy } from './cells.ts';
import { accessField, type Field, fielded, impliesHex } from './fields.ts';
import { columnOf, type Format, type FormatOptions, mostly, type Role } from './format.ts';
import type { Radix } from './numerals.ts';
import { BadLine, isAccess, quoted } from './values.ts';

function columnIndex(header: string[] | undefined, candidates: number[], column: string | undefined): number {
  const choices = header?.filter(Boolean).map(quoted).join(', ');
  if (column !== undefined) {
    const index = header?.findIndex((cell) => tidy(cell) === tidy(column)) ?? -1;
    if (index >= 0) return index;
    if (/^[1-9]\d{0,3}$/.test(column)) return Number(column) - 1;
    throw new BadLine(`there is no column ${quoted(column)}; ${choices ? `there are ${choices}` : 'give its number'}`);
  }
  const known = candidates.filter((index) => namesReferences(header![index]));
  const likely = known.length > 0 ? known : candidates;
  if (likely.length === 1) return likely[0];
  throw new BadLine(`which column holds the references? Give --column with one of ${choices}`);
}

/** Undefined if `lines` have no header and no column is asked for. */
export function table(lines: readonly string[], { column, radix }: FormatOptions): Format | undefined {
  const { split, rows } = sheetOf(lines);
  const headerAt = headerIndex(rows, column);
  if (headerAt < 0 && column === undefined) return undefined;

  const header = rows[headerAt] as string[] | undefined;
  const body = rows.slice(headerAt + 1);
  const titleOf = (index: number): string => header?.[index] ?? '';
  const nameOf = (index: number): string => (titleOf(index) ? quoted(titleOf(index)) : String(index + 1));
  const width = Math.max(header?.length ?? 0, body[0].length);
  const filled = [...Array(width).keys()].filter((index) => columnOf(body, index).length > 0);
  const holdsProcesses = (index: number): boolean => headerKind(titleOf(index)) === 'pid';
  const holdsAccesses = (index: number): boolean =>
    !namesReferences(titleOf(index)) && !holdsProcesses(index) && mostly(columnOf(body, index), isAccess);
  const candidates =
    filled.length > 1 ? filled.filter((index) => !holdsAccesses(index) && !holdsProcesses(index)) : filled;
  const chosen = columnIndex(header, candidates.length > 0 ? candidates : [...Array(width).keys()], column);
  const others = filled.filter((index) => index !== chosen);
  const accesses = others.find(holdsAccesses);
  const [pid, secondPid] = others.filter(holdsProcesses);
  if (secondPid !== undefined) {
    throw new BadLine(`are the processes in ${nameOf(pid)} or in ${nameOf(secondPid)}? Name the columns with --fields`);
  }

  const fields = Array.from({ length: Math.max(width, chosen + 1) }, (_, index): Field => {
    if (index === chosen) return 'reference';
    if (index === accesses) return 'access';
    if (index === pid) return 'pid';
    return { name: titleOf(index) || filled.includes(index) ? `column ${nameOf(index)}` : '' };
  });
  const needed = [chosen, accesses ?? chosen, pid ?? chosen];
  return fielded(
    {
      layout:
        `column ${nameOf(chosen)}${accesses === undefined ? '' : ` with accesses in ${nameOf(accesses)}`}` +
        (headerAt > 0 ? ', below a title' : ''),
      fields,
      expected: `${width} columns`,
      widths: [0, Infinity],
      unit:
        headerKind(titleOf(chosen)) === 'address' ? 'address' : /page|vpn/i.test(titleOf(chosen)) ? 'page' : undefined,
      headerLines: headerAt + 1,
      hasCells: true,
      radix,
      split(line) {
        const cells = split(line);
        const empty = needed.find((index) => !cells[index]);
        if (empty !== undefined) throw new BadLine(`column ${nameOf(empty)} is empty`);
        if (cells.slice(width).some(Boolean)) throw new BadLine(`${quoted(line)} has more than ${width} columns`);
        return cells;
      },
    },
    body,
  );
}

const looseFields = (line: string): string[] => line.split(/[\s,;:=|"'()[\]{}]+/).filter(Boolean);

/** `--fields`. A spreadsheet's cells may be empty or hold spaces; other lines are cut at any punctuation. */
export function namedFields(lines: readonly string[], roles: readonly Role[], radix: Radix | undefined): Format {
  const hasRest = roles.at(-1) === 'rest';
  const least = hasRest ? roles.length - 1 : roles.length;
  const sheet = sheetOf(lines);
  const isWord = (cell: string, index: number): boolean =>
    /^(?:skip|rest)$/.test(roles[index] ?? 'rest') || /^[\w.]+$/.test(cell);
  const hasCells = mostly(
    sheet.rows,
    (row) => (hasRest ? row.length >= least : row.length === least) && row.every(isWord),
  );
  const split = hasCells ? sheet.split : looseFields;
  const rows = hasCells ? sheet.rows : lines.map(split);
  const headerLines = headerIndex(rows) + 1;
  const body = rows.slice(headerLines);
  const repeats =
    !hasRest && !hasCells && body[0].length > least && (body.length === 1 || /[([]/.test(lines[headerLines]));

  const fields = roles.map((role, index): Field => {
    if (role === 'page' || role === 'address') return 'reference';
    if (role === 'access') return accessField(columnOf(body, index));
    if (role === 'skip' || role === 'rest')
      return { name: `field ${index + 1}${role === 'rest' ? ' and the rest' : ''}` };
    return role;
  });
  const unit = roles.includes('page') ? 'page' : 'address';
  const isLackey = unit === 'address' && roles[0] === 'access' && impliesHex(body);
  const expected = roles.join(', ');
  return fielded(
    {
      layout: `${repeats ? 'groups' : 'lines'} of ${expected}${headerLines > 0 ? ', below a header' : ''}`,
      ...{ fields, expected, unit, headerLines, hasCells, repeats, split },
      widths: [least, hasRest ? Infinity : least],
      radix: radix ?? (isLackey ? 16 : undefined),
    },
    body,
  );
}
