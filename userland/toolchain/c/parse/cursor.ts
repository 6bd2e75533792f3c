// Steps through the preprocessed tokens, and words the errors of syntax.

import { failOnStray } from '../lex/strays.ts';
import { fail, quoted, type Token } from '../lex/token.ts';
import { KEYWORDS, SPELLINGS } from './keywords.ts';
import { Pragmas } from './pragmas.ts';

export class Cursor {
  readonly pragmas = new Pragmas();
  private readonly tokens: Token[] = [];
  position = 0;

  /** `tokens` is not empty. */
  constructor(tokens: readonly Token[]) {
    for (const token of tokens) {
      if (token.kind === 'stray') failOnStray(token);
      const keyword = token.kind === 'name' ? SPELLINGS.get(token.text) : undefined;
      if (token.kind === 'pragma') this.pragmas.note(token, this.tokens.length);
      else if (token.text !== '__extension__') this.tokens.push(keyword ? { ...token, text: keyword } : token);
    }
    this.tokens.push({ ...tokens[tokens.length - 1], kind: 'end', text: '' });
  }

  get next(): Token {
    return this.tokens[this.position];
  }

  get previous(): Token {
    return this.tokens[this.position - 1] ?? this.next;
  }

  peek(ahead: number): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  take(): Token {
    return this.next.kind === 'end' ? this.expected('more') : this.tokens[this.position++];
  }

  sees(text: string): boolean {
    return this.next.text === text;
  }

  accept(text: string): Token | undefined {
    return this.sees(text) ? this.take() : undefined;
  }

  /** What is missing belongs just after the previous token, which is often on the line before. */
  expect(text: string): Token {
    if (this.sees(text)) return this.take();
    const { previous, next } = this;
    fail(previous, `expected '${text}' before ${quoted(next)}`, previous.end);
  }

  expected(what: string): never {
    fail(this.next, `expected ${what}, but found ${quoted(this.next)}`);
  }

  seesName(ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return kind === 'name' && !KEYWORDS.has(text);
  }

  name(): Token {
    return this.seesName() ? this.take() : this.expected('a name');
  }

  /** Takes the brace that closes `open`, if it is next. */
  closes(open: Token): boolean {
    if (this.next.kind === 'end') fail(open, "this '{' has no closing '}'");
    return this.accept('}') !== undefined;
  }

  parenthesised<T>(parse: () => T): T {
    this.expect('(');
    const result = parse();
    this.expect(')');
    return result;
  }

  commaSeparated<T>(parse: () => T): T[] {
    const items = [parse()];
    while (this.accept(',')) items.push(parse());
    return items;
  }
}
