// Splits a file into tokens, a logical line at a time.

import { fail, type Origin, type Token, type TokenKind } from './token.ts';

const STRING = /(?:u8|[LuU])?"[^"\\\n]*(?:\\.[^"\\\n]*)*"/sy;
const CHARACTER = /[LuU]?'[^'\\\n]*(?:\\.[^'\\\n]*)*'/sy;
const NUMBER = /\.?\d(?:[eEpP][-+]|[\w.])*/y;
const ASCII_NAME = /[A-Za-z_$][\w$]*/y;
const PUNCTUATOR = /\.\.\.|<<=|>>=|->|\+\+|--|<<|>>|&&|\|\||##|<:|:>|<%|%>|%:%:|%:|[-+*/%&|^<>=!]=?|[[\](){}.~?:;,#]/y;
const DIGRAPHS: Record<string, string> = { '<:': '[', ':>': ']', '<%': '{', '%>': '}', '%:': '#', '%:%:': '##' };
const SPLICE = /\\[ \t]*\n/g;

/** Built on first use, because Unicode classes are slow to compile. */
let unicodeName: RegExp | undefined;

export class Lexer {
  /** The text without its backslash-newlines. */
  private readonly text: string;
  private readonly splices: { at: number; length: number }[] = [];
  private splicesPassed = 0;
  private removed = 0;
  private at = 0;
  private line = 1;

  constructor(public origin: Origin) {
    let removed = 0;
    this.text = origin.text.replace(SPLICE, (splice, offset: number) => {
      this.splices.push({ at: offset - removed, length: splice.length });
      removed += splice.length;
      return '';
    });
  }

  /** For #line: sets the number of the next line. */
  renumber(line: number, name = this.origin.name): void {
    this.origin = { ...this.origin, name };
    this.line = line;
  }

  /** The next line that has any tokens; empty at the end of the file. */
  nextLine(): Token[] {
    const { text } = this;
    const tokens: Token[] = [];
    let afterSpace = true;
    while (this.at < text.length) {
      const first = text[this.at];
      if (first === '\n') {
        this.at++;
        this.line++;
        if (tokens.length > 0) break;
      } else if (first === ' ' || (first >= '\t' && first <= '\r')) {
        this.at++;
      } else if (first !== '/' || !this.skipComment()) {
        tokens.push(this.scan(first, afterSpace));
        afterSpace = false;
        continue;
      }
      afterSpace = true;
    }
    return tokens;
  }

  private skipComment(): boolean {
    const { text, at } = this;
    if (text[at + 1] === '/') {
      const end = text.indexOf('\n', at);
      this.at = end < 0 ? text.length : end;
    } else if (text[at + 1] === '*') {
      const end = text.indexOf('*/', at + 2);
      if (end < 0) fail(this.take('stray', '/*', true), "this comment has no closing '*/'");
      this.line += text.slice(at, end).split('\n').length - 1;
      this.at = end + 2;
    }
    return this.at > at;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.test(this.text) ? this.text.slice(this.at, pattern.lastIndex) : undefined;
  }

  private scan(first: string, afterSpace: boolean): Token {
    let text: string | undefined;
    if ('"\'LuU'.includes(first)) {
      if ((text = this.match(STRING))) return this.take('string', text, afterSpace);
      if ((text = this.match(CHARACTER))) return this.take('character', text, afterSpace);
    }
    text = this.match(ASCII_NAME);
    if (this.text.charCodeAt(this.at + (text?.length ?? 0)) > 0x7f)
      text = this.match((unicodeName ??= new RegExp('[\\p{L}_$][\\p{L}\\p{M}\\w$]*', 'uy')));
    if (text) return this.take('name', text, afterSpace);
    if ((text = this.match(NUMBER))) return this.take('number', text, afterSpace);
    if ((text = this.match(PUNCTUATOR))) return this.take('punctuator', text, afterSpace);
    return this.take('stray', String.fromCodePoint(this.text.codePointAt(this.at)!), afterSpace);
  }

  private take(kind: TokenKind, spelling: string, afterSpace: boolean): Token {
    const start = this.originalOffset(this.at);
    const { origin, line } = this;
    this.at += spelling.length;
    const end = this.originalOffset(this.at - 1) + 1;
    const text = kind === 'punctuator' && spelling.length > 1 ? (DIGRAPHS[spelling] ?? spelling) : spelling;
    return { kind, text, origin, line, start, end, afterSpace, macro: undefined, frozen: false };
  }

  private originalOffset(at: number): number {
    while (this.splicesPassed < this.splices.length && this.splices[this.splicesPassed].at <= at) {
      this.removed += this.splices[this.splicesPassed++].length;
      this.line++;
    }
    return at + this.removed;
  }
}

/** The tokens of a line that the compiler itself has put together, all placed at `at`. */
export function lexAt(text: string, at: Token): Token[] {
  const tokens = new Lexer({ ...at.origin, text }).nextLine();
  return tokens.map(({ kind, text, afterSpace }) => ({ ...at, kind, text, afterSpace, frozen: false }));
}
