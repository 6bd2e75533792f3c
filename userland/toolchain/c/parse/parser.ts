// The parser's state. C cannot be parsed without knowing which names are types, so names are resolved on the way.

import { Linkage } from '../check/linkage.ts';
import { Scope } from '../check/scopes.ts';
import type { Case, Entity, Label } from '../check/tree.ts';
import type { Token } from '../lex/token.ts';
import { Depth, LIMITS } from '../limits.ts';
import type { FunctionType, Type } from '../types/types.ts';
import { Cursor } from './cursor.ts';
import { SPECIFIERS } from './keywords.ts';

export interface OpenSwitch {
  readonly type: Type;
  readonly cases: Case[];
  otherwise?: Label;
}

/** What `break`, `continue` and `case` refer to. */
export interface Surroundings {
  readonly exit?: Label;
  readonly next?: Label;
  readonly switch?: OpenSwitch;
  /** The statement expressions that we are inside, outermost first. No jump may enter one. */
  readonly enclosures: readonly Token[];
}

interface LabelUse {
  readonly at: Token;
  readonly enclosures: readonly Token[];
}

export interface OpenFunction {
  readonly entity: Entity;
  readonly type: FunctionType;
  readonly labels: Map<string, { label: Label; definition?: LabelUse; jumps: LabelUse[] }>;
}

export class Parser extends Cursor {
  readonly linkage = new Linkage();
  readonly depth = new Depth('the program is', LIMITS.nesting);
  scope = new Scope();
  function: OpenFunction | undefined;
  /** A compound literal there is static too. */
  inStaticInitialiser = false;
  surroundings: Surroundings = { enclosures: [] };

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
    const result = parse(scope);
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
