// Reads the words, strings and punctuation of one statement from left to right.
import { Mistake } from './statements.ts';

const NAME = /[A-Za-z_.$\u00c0-\u1fff\u3040-\ud7ff][\w.$\u00c0-\u1fff\u3040-\ud7ff]*/y;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/y;
const ESCAPE = /\\(?:([0-7]{1,3})|[xX]([\da-fA-F]+)|(.))|[^\\]+/gu;
const ESCAPED: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const utf8 = new TextEncoder();

/** The bytes that the inside of a string or character constant stands for. */
export function unescape(text: string): ArrayLike<number> {
  if (!text.includes('\\')) return utf8.encode(text);
  const bytes: number[] = [];
  for (const [plain, octal, hex, letter] of text.matchAll(ESCAPE)) {
    if (octal || hex) bytes.push(octal ? parseInt(octal, 8) & 0xff : parseInt(hex.slice(-2), 16));
    else for (const byte of utf8.encode(letter ? (ESCAPED[letter] ?? letter) : plain)) bytes.push(byte);
  }
  return bytes;
}

export class Cursor {
  /** Always at the start of a token, or at the end. */
  at = 0;

  constructor(readonly text: string) {
    this.advance(0);
  }

  get done(): boolean {
    return this.at >= this.text.length;
  }

  get next(): string {
    return this.done ? '' : this.text[this.at];
  }

  /** Takes what a sticky pattern matches here. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return undefined;
    const found = this.text.slice(this.at, pattern.lastIndex);
    this.advance(found.length);
    return found;
  }

  accept(punctuation: string): boolean {
    const found = this.text.startsWith(punctuation, this.at);
    if (found) this.advance(punctuation.length);
    return found;
  }

  expect(punctuation: string): void {
    if (!this.accept(punctuation)) throw this.expected(`'${punctuation}'`);
  }

  optionalName(): string | undefined {
    return this.match(NAME);
  }

  name(what: string = 'a name'): string {
    const name = this.match(NAME);
    if (name === undefined) throw this.expected(what);
    return name;
  }

  stringBytes(): ArrayLike<number> {
    const quoted = this.match(STRING);
    if (quoted) return unescape(quoted.slice(1, -1));
    throw this.next === '"' ? new Mistake('this string never ends', this.at) : this.expected('a string');
  }

  string(): string {
    return new TextDecoder().decode(Uint8Array.from(this.stringBytes()));
  }

  /** Calls `item` for each part of a list with commas, which may be empty. */
  list(item: () => void): void {
    if (this.done) return;
    do item();
    while (this.accept(','));
  }

  rest(): string {
    const rest = this.text.slice(this.at);
    this.at = this.text.length;
    return rest;
  }

  expected(what: string): Mistake {
    if (this.done) return new Mistake(`expected ${what} before the end of the line`, this.at);
    const found = String.fromCodePoint(this.text.codePointAt(this.at)!);
    const typographic = /[\u2010-\u201f\u2212]/.test(found);
    const hint = typographic ? ', a typographic mark as word processors make: type the plain one' : '';
    return new Mistake(`expected ${what}, but found '${found}'${hint}`, this.at);
  }

  private advance(count: number): void {
    this.at += count;
    for (; !this.done; this.at++) {
      const code = this.text.charCodeAt(this.at);
      if (code > 32 && code !== 0xa0) break;
    }
  }
}
