// What each name means at the point that the parser has reached.

import { fail, whereIs, type Token } from '../lex/token.ts';
import type { IntegerType, Type, Typedef } from '../types/types.ts';
import type { Entity, Expression } from './tree.ts';

export interface Enumerator {
  readonly kind: 'enumerator';
  readonly type: IntegerType;
  readonly value: bigint;
  readonly at: Token;
}

export type Meaning = Entity | Typedef | Enumerator;

export class Scope {
  readonly names = new Map<string, Meaning>();
  /** The names after struct, union and enum. */
  readonly tags = new Map<string, Type>();
  /** Those that this scope owns, for the debugger. */
  readonly variables: Entity[] = [];
  /** For parameters: what works out the lengths of their arrays, when the function is entered. */
  readonly lengths: Expression[] = [];
  /** The parameters of an old-style definition, as in `f(a, b) int a, b; { }`. */
  readonly untyped: Token[] = [];

  constructor(readonly parent?: Scope) {}

  find(name: string): Meaning | undefined {
    return this.names.get(name) ?? this.parent?.find(name);
  }

  findTag(name: string): Type | undefined {
    return this.tags.get(name) ?? this.parent?.findTag(name);
  }

  declare(name: Token, meaning: Meaning): void {
    const earlier = this.names.get(name.text);
    if (earlier && earlier !== meaning) fail(name, `'${name.text}' is already declared at ${whereIs(earlier.at)}`);
    this.names.set(name.text, meaning);
  }

  visibleNames(): string[] {
    return [...this.names.keys(), ...(this.parent?.visibleNames() ?? [])];
  }
}
