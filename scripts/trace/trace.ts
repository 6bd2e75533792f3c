// Opens a trace in any format that README.md lists, and streams its references in constant memory.

import { decodeText } from '../host/input-file.ts';
import { UserError } from '../host/user-error.ts';
import { Batch } from './batch.ts';
import { blocksOf } from './blocks.ts';
import { detectFormat, type FormatOptions } from './detect.ts';
import type { Format } from './formats.ts';
import { readPlainNumbers } from './plain-numbers.ts';
import { BadLine } from './values.ts';

export interface TraceOptions extends FormatOptions {
  /** Decimal numbers are pages, unless this or the format says that they are addresses. */
  readonly addresses?: boolean;
}

export interface Trace {
  /** For messages: the path, or "standard input". */
  readonly name: string;
  /** How it is being read, in words: "a Dinero trace, hexadecimal addresses". */
  readonly description: string;
  readonly unit: 'address' | 'page';
  /** Whether it came from `pagelab run --record`, and so has page ids and every `Kind`. */
  readonly isRecorded: boolean;
  /** What to call a page in a table. `pageSize` is 1 if the unit is the page. */
  label(page: number, pageSize: number): string;
  /** Passes every reference to `consume`, in order. Call it once. A bad line is a UserError that gives its number. */
  read(consume: (batch: Batch) => void): Promise<void>;
}

const SAMPLE_LINES = 1000;
/** `==123==` begins Valgrind's own messages, and `sep=;` is a note from a spreadsheet to itself. `#REF!` is a bad cell. */
const COMMENT = /(?:^|[\s,;])(?:#(?!N\/A|[A-Z/0]+[!?])|\/\/).*|^(?:==\d+==|--\d+--|sep=).*/;

const linesOf = (block: Uint8Array): string[] => decodeText(block).split('\n');

/** The line without its comment, or '' if nothing else is on it. Tabs stay, as they may mark an empty cell. */
function contentOf(line: string): string {
  const content = line.replace(COMMENT, '');
  return /[^\s,;"\cZ]/.test(content) ? content : '';
}

function placed(error: unknown, place: string): unknown {
  return error instanceof BadLine ? new UserError(`${place}: ${error.message}`) : error;
}

async function readAll(
  blocks: AsyncIterable<Uint8Array>,
  format: Format,
  batch: Batch,
  place: (line: number) => string,
): Promise<void> {
  let lineNumber = 1;
  let headerLines = format.headerLines ?? 0;
  for await (const block of blocks) {
    const plainLines = format.isPlainList ? readPlainNumbers(block, batch) : -1;
    if (plainLines >= 0) {
      lineNumber += plainLines;
    } else {
      const lines = linesOf(block);
      let index = 0;
      try {
        for (; index < lines.length; index++) {
          const content = contentOf(lines[index]);
          if (content && headerLines > 0) headerLines--;
          else if (content) format.readLine(content, batch);
        }
      } catch (error) {
        throw placed(error, place(lineNumber + index));
      }
      lineNumber += lines.length - 1;
    }
    batch.flush();
  }
}

async function open(
  source: AsyncGenerator<Uint8Array>,
  name: string,
  options: TraceOptions,
  isFile: boolean,
): Promise<Trace> {
  let skippedLines = 0;
  let first: Uint8Array;
  let format: Format;
  try {
    for (;;) {
      const { done, value } = await source.next();
      if (done) throw new UserError(`${name} holds no references`);
      const lines = linesOf((first = value));
      const sample = lines.filter(contentOf).slice(0, SAMPLE_LINES).map(contentOf);
      if (sample.length > 0) {
        format = detectFormat(sample, options);
        break;
      }
      skippedLines += lines.length - 1;
    }
  } catch (error) {
    await source.return(undefined);
    throw placed(error, name);
  }

  async function* blocks(): AsyncGenerator<Uint8Array> {
    try {
      yield first;
      yield* source;
    } finally {
      await source.return(undefined);
    }
  }
  const { notation } = format.values;
  const usual = notation === 'hex' || options.addresses ? 'address' : 'page';
  const unit = notation === 'names' ? 'page' : (format.unit ?? usual);
  const numbers = `${notation === 'hex' ? 'hexadecimal' : 'decimal'} ${unit === 'page' ? 'page numbers' : 'addresses'}`;
  const isRecorded = format.isRecorded ?? false;
  const place = (line: number): string => (isFile ? `${name}:${skippedLines + line}` : name);
  return {
    name,
    description: isRecorded ? format.layout : `${format.layout}, ${notation === 'names' ? 'named pages' : numbers}`,
    unit,
    isRecorded,
    label: (page, pageSize) => (isRecorded ? String(page) : format.values.label(page, pageSize)),
    read: (consume) => readAll(blocks(), format, new Batch(consume), place),
  };
}

/** `path` is `-` for standard input. */
export function openTrace(path: string, options: TraceOptions = {}): Promise<Trace> {
  const name = path === '-' ? 'standard input' : path;
  return open(blocksOf(path, name), name, options, true);
}

/** A string that was typed on the command line. */
export function typedTrace(text: string, name: string, options: TraceOptions = {}): Promise<Trace> {
  async function* whole(): AsyncGenerator<Uint8Array> {
    yield Buffer.from(text);
  }
  return open(whole(), name, options, false);
}
