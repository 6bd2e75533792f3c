// What `pagelab sim` prints is a list of sheets. Here they become terminal text or Markdown.

import { columns, printable } from '../../common/text.ts';

export type Rows = readonly (readonly string[])[];

export interface Sheet {
  readonly title?: string;
  /** The first is the header. */
  readonly rows?: Rows;
  /** An `l` or an `r` for each column. */
  readonly alignment?: string;
  /** Whether a table that is too wide may be cut into pieces, each of which repeats the first column. */
  readonly wraps?: boolean;
  readonly notes?: readonly string[];
}

const GAP = 2;

function pieces(rows: Rows, width: number): Rows[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const found: Rows[] = [];
  for (let start = 1, end = 1; start < widths.length; start = end) {
    let used = widths[0] + GAP + widths[end++];
    while (end < widths.length && (used += GAP + widths[end]) <= width) end++;
    found.push(rows.map((row) => [row[0], ...row.slice(start, end)]));
  }
  return found;
}

export function asText(sheets: readonly Sheet[], width: number): string {
  const draw = ({ title, rows, alignment, wraps, notes = [] }: Sheet): string => {
    const tables = rows && (wraps ? pieces(rows, width) : [rows]).map((piece) => columns(piece, alignment));
    return [title, tables?.join('\n\n'), ...notes].filter(Boolean).join('\n');
  };
  return `${printable(sheets.map(draw).filter(Boolean).join('\n\n'))}\n`;
}

const escaped = (text: string): string =>
  text
    .replace(/[\\`*_[\]<>|&~#$]/g, '\\$&')
    .replace(/\s+/g, ' ')
    .trim();

export function asMarkdown(sheets: readonly Sheet[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const table = (rows: Rows, alignment: string): string => {
    const [header, ...body] = rows.map((row) => line(row.map(escaped)));
    return [header, line(rows[0].map((_, column) => (alignment[column] === 'r' ? '--:' : '---'))), ...body].join('\n');
  };
  const blocks = sheets.flatMap(({ title, rows, alignment = '', notes = [] }) => [
    title && `**${escaped(title)}**`,
    rows && table(rows, alignment),
    ...notes.map(escaped),
  ]);
  return `${printable(blocks.filter(Boolean).join('\n\n'))}\n`;
}
