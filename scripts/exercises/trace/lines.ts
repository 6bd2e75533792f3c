// Cuts blocks of text into the lines that a format reads: without comments, and whole where a quoted cell goes on.

import { decodeText } from '../../common/decode-text.ts';
import type { FormatOptions } from './format.ts';
import { BadLine } from './values.ts';

/** The first lines of a trace, from which its format is told. */
export interface Sample {
  readonly lines: readonly string[];
  /** Where each is in the file. */
  readonly numbers: readonly number[];
}

/** `==123==` begins Valgrind's own messages, and `sep=;` is a note from a spreadsheet to itself. `#REF!` is a bad cell. */
const COMMENT = /(?:^|[\s,;])(?:#(?!N\/A|[A-Z/0]+[!?])|\/\/).*|^(?:==\d+==|--\d+--|sep=).*/;
const CELL_OR_COMMENT = new RegExp(String.raw`(?<![^\s,;|])("[^"]*(?:""[^"]*)*("?))|${COMMENT.source}`, 'g');
const LONGEST_CELL = 1 << 20;

export class Lines {
  /** Of the line that is being read, from 1. */
  number = 1;
  /** The start of a line whose last cell has not yet closed its quotes. */
  private unfinished: { text: string; readonly number: number } | undefined;
  private readonly first: number;
  private readonly last: number;

  /** `visit` gets each line that has something on it. Tabs stay, as they may mark an empty cell. */
  constructor(
    { lines: [first, last] = [1, Infinity] }: FormatOptions,
    private readonly hasCells: boolean,
    private readonly visit: (line: string, number: number) => void,
  ) {
    [this.first, this.last] = [first, last];
  }

  get wantsAllThatFollow(): boolean {
    return this.number >= this.first && this.last === Infinity;
  }

  get isDone(): boolean {
    return this.number > this.last;
  }

  add(block: Uint8Array): void {
    const lines = decodeText(block).split('\n');
    const start = this.number;
    for (let index = 0; index < lines.length; index++) {
      this.number = start + index;
      if (this.number < this.first || this.isDone) continue;
      const line = lines[index];
      if (this.unfinished || (this.hasCells && line.includes('"'))) this.addQuoted(line);
      else this.pass(line.replace(COMMENT, ''), this.number);
    }
  }

  finish(): void {
    if (this.unfinished) this.pass(this.unfinished.text, (this.number = this.unfinished.number));
  }

  private addQuoted(line: string): void {
    const whole = (this.unfinished ??= { text: '', number: this.number });
    whole.text += whole.text ? `\n${line}` : line;
    if (whole.text.length > LONGEST_CELL) throw new BadLine(`the quotes on line ${whole.number} are never closed`);
    if (!line.includes('"')) return;
    let isOpen = false;
    const content = whole.text.replace(CELL_OR_COMMENT, (_, cell = '', closing) => {
      isOpen = closing === '';
      return cell;
    });
    if (isOpen) return;
    this.unfinished = undefined;
    this.pass(content, whole.number);
  }

  private pass(content: string, number: number): void {
    if (/[^\s,;"\cZ]/.test(content)) this.visit(content, number);
  }
}
