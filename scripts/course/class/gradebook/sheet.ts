// A table in a text file, in which cells can be changed while every other byte stays as it was.

import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { MEBIBYTE } from '../../../common/bytes.ts';
import { decodeText, utf16Order } from '../../../common/decode-text.ts';
import { messageOf, UserError } from '../../../common/user-error.ts';
import { readBytes } from '../../../common/node/input-file.ts';

const MAX_SIZE = 32 * MEBIBYTE;
const DELIMITERS = [',', '\t', ';', '|'];
/** Of .xlsx and .ods files, and of .xls files other than Blackboard's, which are text. */
const WORKBOOK_STARTS = ['504b0304', 'd0cf11e0'];
const BYTE_ORDER_MARK = Buffer.from('\ufeff');
/** A title or a spreadsheet's `sep=` line may stand above the header. */
const LOWEST_HEADER = 20;

interface Cell {
  readonly text: string;
  /** Offsets in bytes. */
  readonly start: number;
  readonly end: number;
  readonly isQuoted: boolean;
}

export interface Row {
  readonly line: number;
  /** Without spaces around them. */
  readonly texts: readonly string[];
}

function cellsIn(body: Buffer, delimiter: string, lines?: number): { cells: Cell[]; line: number }[] {
  const rows: { cells: Cell[]; line: number }[] = [];
  parse(body, {
    delimiter,
    // A character for each byte, whatever the code page.
    encoding: 'latin1',
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    to: lines,
    cast: (text, { index, bytes, quoting, lines }) => {
      if (index === 0) rows.push({ cells: [], line: lines });
      const start = bytes - (quoting ? text.replaceAll('"', '""').length + 2 : text.length);
      const decoded = /[^ -~]/.test(text) ? decodeText(Buffer.from(text, 'latin1')) : text;
      rows.at(-1)!.cells.push({ text: decoded, start, end: bytes, isQuoted: quoting });
    },
  });
  return rows;
}

export class Sheet {
  readonly delimiter: string;
  readonly header: Row;
  /** Those below the header that are not empty. */
  readonly rows: readonly Row[];
  private readonly order: ReturnType<typeof utf16Order>;
  private readonly mark: Buffer;
  /** In UTF-8, or in the file's own code page. */
  private readonly body: Buffer;
  private readonly cells = new Map<Row, Cell[]>();

  /** `fitness` says how much a row looks like the header. */
  constructor(
    readonly path: string,
    fitness: (texts: readonly string[]) => number,
  ) {
    const bytes = Buffer.from(readBytes(path, MAX_SIZE));
    if (WORKBOOK_STARTS.includes(bytes.toString('hex', 0, 4))) {
      throw new UserError(`${path} is a spreadsheet program's own file; export the gradebook as CSV or plain text`);
    }
    this.order = utf16Order(bytes);
    const text = this.order ? Buffer.from(new TextDecoder(this.order, { ignoreBOM: true }).decode(bytes)) : bytes;
    this.mark = text.subarray(0, text.indexOf(BYTE_ORDER_MARK) === 0 ? BYTE_ORDER_MARK.length : 0);
    this.body = text.subarray(this.mark.length);

    const textsOf = (cells: readonly Cell[]): string[] => cells.map(({ text }) => text.trim());
    const starts = DELIMITERS.flatMap((delimiter) =>
      this.firstRows(delimiter).map(({ cells }, index) => ({
        delimiter,
        index,
        fit: cells.length > 1 ? fitness(textsOf(cells)) : 0,
      })),
    );
    const [start] = starts.filter(({ fit }) => fit > 0).sort((a, b) => b.fit - a.fit);
    if (!start)
      throw new UserError(`${path} has no header with a column of ids, such as ID, Identifier, Username or Email`);
    this.delimiter = start.delimiter;
    try {
      for (const { cells, line } of cellsIn(this.body, this.delimiter).slice(start.index)) {
        if (cells.some(({ text }) => text.trim() !== '')) this.cells.set({ line, texts: textsOf(cells) }, cells);
      }
    } catch (error) {
      throw new UserError(`${path}: ${messageOf(error)}`);
    }
    [this.header, ...this.rows] = this.cells.keys();
  }

  /** The whole file, with new texts in one column. */
  withColumn(column: number, texts: ReadonlyMap<Row, string>): Uint8Array {
    const pieces = [this.mark];
    let done = 0;
    for (const [row, cells] of this.cells) {
      if (!texts.has(row)) continue;
      const cell: Cell | undefined = cells[column];
      const start = cell?.start ?? cells.at(-1)!.end;
      const padding = cell ? '' : this.delimiter.repeat(column - cells.length + 1);
      const text = stringify([[texts.get(row)]], { delimiter: this.delimiter, quoted: cell?.isQuoted, eof: false });
      pieces.push(this.body.subarray(done, start), Buffer.from(padding + text));
      done = cell?.end ?? start;
    }
    const bytes = Buffer.concat([...pieces, this.body.subarray(done)]);
    if (!this.order) return bytes;
    const wide = Buffer.from(bytes.toString(), 'utf16le');
    return this.order === 'utf-16be' ? wide.swap16() : wide;
  }

  private firstRows(delimiter: string): { cells: Cell[] }[] {
    for (let count = LOWEST_HEADER; count > 0; count >>= 1) {
      try {
        return cellsIn(this.body, delimiter, count);
      } catch {
        // The wrong delimiter, or a fault further down, which will be reported once the right one is known.
      }
    }
    return [];
  }
}
