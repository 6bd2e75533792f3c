// The parser's state. C cannot be parsed without knowing which names are types, so names are resolved on the way.

import { Linkage } from '../check/linkage.ts';
import { Scope } from '../check/scopes.ts';
import type { Case, Entity, Expression, Label } from '../check/tree.ts';
import type { Token } from '../lex/token.ts';
import { Depth, LIMITS } from '../limits.ts';
import type { FunctionType, Type } from '../types/types.ts';
import { Cursor } from './cursor.ts';
import { SPECIFIERS } from './keywords.ts';

export interface OpenSwitch {
  readonly type: Type;
  readonly cases: Case[];
  readonly exit: Label;
  otherwise?: Label;
}

/** What `break`, `continue` and `case` refer to. */
export interface Surroundings {
  readonly exit?: Label;
  readonly next?: Label;
  readonly switch?: OpenSwitch;
  /** The statement expressions that we are inside, outermost first. No jump may enter one. */
  readonly enclosures: readonly Token[];
  /** The names of the variable-length arrays in scope, oldest first. No jump may enter the scope of one either. */
  readonly arrays: readonly Token[];
  /** The names that `__label__` has made local to a block. */
  readonly localLabels: readonly Token[];
}

interface LabelUse {
  readonly at: Token;
  readonly surroundings: Surroundings;
}

export interface OpenFunction {
  readonly entity: Entity;
  readonly type: FunctionType;
  resumes: boolean;
  readonly labels: Map<string | Token, { label: Label; definition?: LabelUse; jumps: LabelUse[] }>;
}

export class Parser extends Cursor {
  readonly linkage = new Linkage();
  readonly depth = new Depth('the program is', LIMITS.nesting);
  scope = new Scope();
  function: OpenFunction | undefined;
  /** A compound literal there is static too. */
  inStaticInitialiser = false;
  surroundings: Surroundings = { enclosures: [], arrays: [], localLabels: [] };
  /** What works out the variable lengths in the types just read. */
  readonly lengths: Expression[] = [];

  /** A label for the point that the parser has reached. */
  newLabel(): Label {
    return { arrays: this.surroundings.arrays.length };
  }

  /** Also gives what must be worked out before the types that `parse` reads can be used. */
  withLengths<T>(parse: () => T): [T, Expression[]] {
    const { length } = this.lengths;
    return [parse(), this.lengths.splice(length)];
  }

  seesType(ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return kind === 'name' && (SPECIFIERS.has(text) || this.scope.find(text)?.kind === 'typedef');
  }

  nested<T>(parse: () => T): T {
    this.depth.enter(this.next);
    return this.depth.leave(parse());
  }

  inScope<T>(parse: (scope: Scope) => T, scope = new Scope(this.scope)): T {
    const outer = this.scope;
    this.scope = scope;
    const result = this.surroundedBy({}, () => parse(scope));
    this.scope = outer;
    return result;
  }

  surroundedBy<T>(changes: Partial<Surroundings>, parse: () => T): T {
    const outer = this.surroundings;
    this.surroundings = { ...outer, ...changes };
    const result = parse();
    this.surroundings = outer;
    return result;
  }
}
