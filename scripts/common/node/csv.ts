// Writes CSV in which text stays text when a spreadsheet opens it.

import { type Options, stringify } from 'csv-stringify/sync';
import { printable } from '../text.ts';

type Rows = readonly (readonly (string | number | undefined)[])[];

const FORMULA = /^(?!-[\d.]+$)[=+\-@]/;
const NUMBER_OR_DATE =
  /^[\s\-\d.(]|^(true|false)$|^(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[\s/-]*\d+$/i;

/** A string that matches one of `misread` gets an apostrophe in front. */
function write(rows: Rows, misread: readonly RegExp[], options: Options = {}): string {
  const string = (text: string): string => (misread.some((each) => each.test(text)) ? "'" : '') + printable(text);
  return stringify([...rows], { ...options, cast: { string } });
}

/** For a table of figures that are already formatted. Only formulas are escaped. */
export const asCsv = (rows: readonly (readonly string[])[]): string =>
  write(
    rows.map((row) => row.map((cell) => cell.trim())),
    [FORMULA],
  );

/** For a table with names and ids, where `007` and `mar-1` must stay text. Excel needs the byte-order mark for UTF-8. */
export const asExcelCsv = (rows: Rows): string =>
  write(rows, [FORMULA, NUMBER_OR_DATE], {
    bom: true,
    record_delimiter: 'windows',
    quoted_string: true,
    quoted_empty: false,
  });
