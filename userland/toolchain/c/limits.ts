// How much the compiler accepts. Beyond these it stops with an error, where it would otherwise overflow or hang.

import { fail, type Token } from './lex/token.ts';

export const LIMITS = {
  /** Parentheses, blocks, declarators, types, and macro calls inside macro arguments. */
  nesting: 256,
  /** Operators on one path through an expression, as in a + b + c + ... */
  expressionDepth: 1000,
  includeDepth: 200,
  includes: 10_000,
  /** Those read from files and those made by macros, together. */
  tokens: 3_000_000,
  /** The length of a token made by # or ##. */
  tokenLength: 100_000,
  arguments: 255,
  objectSize: 2 ** 31 - 1,
  alignment: 2 ** 22,
  /** Before optimisation, in one function. */
  instructions: 200_000,
  /** Pairs of values that are alive together, in one function. */
  conflicts: 20_000_000,
} as const;

/** Counts how deep a recursive stage has gone. */
export class Depth {
  private depth = 0;

  constructor(
    private readonly what: string,
    private readonly limit: number,
  ) {}

  enter(at: Token): void {
    if (++this.depth > this.limit) fail(at, `${this.what} nested more than ${this.limit} deep`);
  }

  leave<T>(result: T): T {
    this.depth--;
    return result;
  }
}
