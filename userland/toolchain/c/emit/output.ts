// Collects the lines of assembly for one file.

import { encode } from '../lex/literals.ts';
import type { Token } from '../lex/token.ts';

const LONGEST_LINE = 1000;

export function quotedBytes(bytes: readonly number[]): string {
  const spell = (byte: number): string => {
    if (byte === 10) return '\\n';
    const character = String.fromCharCode(byte);
    if (character === '"' || character === '\\') return `\\${character}`;
    return byte >= 32 && byte < 127 ? character : `\\${byte.toString(8).padStart(3, '0')}`;
  };
  return `"${bytes.map(spell).join('')}"`;
}

export const quotedText = (text: string): string =>
  /^[\w ./<>-]*$/.test(text)
    ? `"${text}"`
    : quotedBytes([...text].flatMap((letter) => encode(letter.codePointAt(0)!, 1)));

export const plus = (symbol: string, offset: number): string =>
  offset === 0 ? symbol : `${symbol}${offset > 0 ? '+' : ''}${offset}`;

export class Output {
  private readonly lines: string[] = [];
  private readonly files = new Map<string, number>();
  private numbers = 0;
  /** The labels of the doubles that the code loads, by their bits. */
  readonly doubles = new Map<string, string>();

  readonly uniqueNumber = (): number => ++this.numbers;

  newLabel(): string {
    return `.L${this.uniqueNumber()}`;
  }

  doubleLabel(bits: string): string {
    if (!this.doubles.has(bits)) this.doubles.set(bits, this.newLabel());
    return this.doubles.get(bits)!;
  }

  label(name: string): void {
    this.lines.push(`${name}:`);
  }

  line(text: string): void {
    this.lines.push(`\t${text}`);
  }

  fileNumber(name: string): number {
    if (!this.files.has(name)) this.files.set(name, this.files.size + 1);
    return this.files.get(name)!;
  }

  location({ origin, line, start }: Token): void {
    const before = origin.text.slice(Math.max(0, start - LONGEST_LINE), start);
    this.line(`.loc ${this.fileNumber(origin.name)} ${line} ${before.length - before.lastIndexOf('\n')}`);
  }

  text(): string {
    const files = [...this.files].map(([name, number]) => `\t.file ${number} ${quotedText(name)}\n`);
    return `${files.join('')}${this.lines.join('\n')}\n`;
  }
}
