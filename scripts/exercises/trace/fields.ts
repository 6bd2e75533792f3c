// Reads lines whose fields each have a role. Every format but the lists is such a line.

import { type Batch, Kind } from './batch.ts';
import { columnOf, countIn, expectFields, fieldsOf, type Format, mostly } from './format.ts';
import type { Radix } from './numerals.ts';
import { BadLine, kindOf, Processes, Values } from './values.ts';

export interface Ignored {
  /** How the output names it; '' if the layout already does, or it holds nothing. */
  readonly name: string;
  /** Throws if the field is not what it was taken for. */
  readonly check?: (word: string, reference: number, radix: Radix | undefined) => void;
}

/** A `reference` is a page or an address. A `label` is an access as 0, 1 or 2. A `count` is of pages in a row. */
export type Field = 'reference' | 'access' | 'label' | 'pid' | 'count' | Ignored;

export interface Shape extends Pick<Format, 'layout' | 'unit' | 'headerLines' | 'hasCells'> {
  readonly fields: readonly Field[];
  /** What a line should hold, in words. */
  readonly expected: string;
  /** By default a line has each field and no more. */
  readonly widths?: readonly [least: number, most: number];
  /** Whether a line may hold several references, one after another. */
  readonly repeats?: boolean;
  readonly radix?: Radix;
  readonly split?: (line: string) => string[];
}

const LABELS = [Kind.LOAD, Kind.STORE, Kind.FETCH];
const LONGEST_RUN = 1 << 24;

/** Each format with I, L, S and M before the address is hexadecimal, even where every digit is a decimal one. */
export const impliesHex = (rows: readonly string[][]): boolean =>
  columnOf(rows, 0).some((word) => /^[ilsm]$/i.test(word));

/** For a column that the user says holds accesses. */
export const accessField = (words: readonly string[]): Field =>
  mostly(words, (word) => /^\d$/.test(word)) ? 'label' : 'access';

/** `sample` holds the fields of some lines, from which the radix is judged. */
export function fielded(shape: Shape, sample: readonly string[][]): Format {
  const { fields, expected, repeats, split = fieldsOf, widths: [least, most] = [fields.length, fields.length] } = shape;
  const roles = ['reference', 'access', 'label', 'pid', 'count'] as const;
  const [reference, access, label, pid, count] = roles.map((role) => fields.indexOf(role));
  const checked = fields.flatMap((field, index) =>
    typeof field === 'object' && field.check ? { index, ...field } : [],
  );
  const isReference = (_: string, index: number): boolean => (repeats ? index % fields.length : index) === reference;
  const values = Values.like(sample.flatMap((row) => row.filter(isReference)).filter(Boolean), shape.radix);
  const processes = pid < 0 ? undefined : new Processes();
  if (count >= 0 && values.radix === undefined) throw new BadLine('only numbered pages can have a count');
  let widest = 0;

  function readRow(row: readonly string[], batch: Batch): void {
    expectFields(row, least, most, expected);
    widest = Math.max(widest, row.length);
    if (processes) batch.process = processes.read(row[pid]);
    const first = values.read(row[reference]);
    for (const { index, check } of checked) if (index < row.length) check!(row[index], first, values.radix);
    let kind: Kind = Kind.LOAD;
    if (access >= 0) kind = kindOf(row[access]);
    else if (label >= 0) kind = LABELS[countIn(row[label], 2, 'an access')];
    const end = first + (count < 0 ? 1 : countIn(row[count], LONGEST_RUN, 'a count'));
    for (let value = first; value < end; value++) batch.add(value, kind);
  }

  return {
    ...shape,
    values,
    processes,
    ignored: () => fields.slice(0, widest).flatMap((field) => (typeof field === 'object' && field.name) || []),
    readLine(line, batch) {
      const row = split(line);
      if (!repeats) return readRow(row, batch);
      for (let at = 0; at < row.length; at += fields.length) readRow(row.slice(at, at + fields.length), batch);
    },
  };
}
