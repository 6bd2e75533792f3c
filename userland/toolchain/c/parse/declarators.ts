// The part of a declaration around the name, such as `*names[10]` or `(*compare)(int, int)`.

import { convert, requireComplete } from '../check/conversions.ts';
import type { Scope } from '../check/scopes.ts';
import type { Entity } from '../check/tree.ts';
import { fail, objectTo, unsupported, type Token } from '../lex/token.ts';
import { LIMITS } from '../limits.ts';
import { arrayOf, lacksLength, pointerTo, qualified, unqualified, UNSIGNED, VOID } from '../types/types.ts';
import type { Qualifiers, Type } from '../types/types.ts';
import { attributes, startsParameters, type Attributes } from './attributes.ts';
import { assignment, constantAdvice } from './expressions.ts';
import type { Parser } from './parser.ts';
import { specifiers, typeSpecifiers } from './specifiers.ts';

/** A parameter may have a name or not. */
type Naming = 'named' | 'nameless' | 'parameter';

export interface Declarator {
  readonly name: Token | undefined;
  readonly type: Type;
  /** If it declares a function: the scope that holds the parameters. */
  readonly parameters?: Scope;
}

/** Builds a type from the one so far: a pointer to it, an array of it, or a function that returns it. */
interface Derivation {
  readonly apply: (type: Type) => Type;
  readonly parameters?: Scope;
}

export function declarator(parser: Parser, base: Type, naming: Naming, asked: Attributes = {}): Declarator {
  const at = parser.next;
  const { name, derivations } = readDerivations(parser, naming, asked);
  let type = base;
  for (const { apply } of derivations) {
    type = apply(type);
    if (type.depth! > LIMITS.nesting) fail(at, `types are nested more than ${LIMITS.nesting} deep`);
  }
  attributes(parser, asked);
  return { name, type, parameters: derivations.at(-1)?.parameters };
}

export const typeName = (parser: Parser): Type => declarator(parser, typeSpecifiers(parser).type, 'nameless').type;

/** Declarators read inside out: stars bind first, then suffixes from the right, then what is in parentheses. */
function readDerivations(
  parser: Parser,
  naming: Naming,
  asked: Attributes,
): { name?: Token; derivations: Derivation[] } {
  parser.depth.enter(parser.next);
  attributes(parser, asked);
  const stars: Derivation[] = [];
  while (parser.accept('*')) {
    const qualifiers = readQualifiers(parser, asked);
    stars.push({ apply: (target) => qualified(pointerTo(target), qualifiers) });
  }
  let inner: { name?: Token; derivations: Derivation[] } = { derivations: [] };
  if (parser.sees('(') && (naming === 'named' || !startsParameters(parser)))
    inner = parser.parenthesised(() => readDerivations(parser, naming, asked));
  else if (naming === 'named' || (naming === 'parameter' && parser.seesName())) inner.name = parser.name();

  const suffixes: Derivation[] = [];
  while (parser.sees('[') || parser.sees('(')) {
    const decays = naming === 'parameter' && suffixes.length === 0 && inner.derivations.length === 0;
    suffixes.push(parser.sees('[') ? arraySuffix(parser, decays) : functionSuffix(parser));
  }
  return parser.depth.leave({ name: inner.name, derivations: [...stars, ...suffixes.reverse(), ...inner.derivations] });
}

function readQualifiers(parser: Parser, asked: Attributes): Qualifiers {
  const qualifiers = { isConst: false, isVolatile: false };
  for (;;) {
    attributes(parser, asked);
    if (parser.accept('const')) qualifiers.isConst = true;
    else if (parser.accept('volatile')) qualifiers.isVolatile = true;
    else if (parser.sees('_Atomic')) unsupported(parser.next, 'an atomic type');
    else if (!parser.accept('restrict')) return qualifiers;
  }
}

/** A parameter's own array `decays` to a pointer, which may have qualifiers. */
function arraySuffix(parser: Parser, decays: boolean): Derivation {
  const open = parser.take();
  if (decays) parser.accept('static');
  const qualifiers = decays ? readQualifiers(parser, {}) : {};
  if (decays) parser.accept('static');
  const star = parser.peek(1).text === ']' && parser.accept('*');
  const at = parser.next;
  const size = parser.sees(']') ? undefined : assignment(parser);
  parser.expect(']');
  if (size && size.type.kind !== 'integer') fail(at, "an array's length must be an integer");
  const variableLength = star || (size && size.kind !== 'constant') ? Symbol() : undefined;
  if (size && variableLength) {
    if (!parser.scope.parent)
      fail(at, `outside a function, an array's length must be a constant${constantAdvice(size)}`);
    const value = convert(size, UNSIGNED);
    parser.lengths.push(decays ? value : { kind: 'setLength', type: VOID, at, length: variableLength, value });
  }
  const length = size?.kind === 'constant' ? Number(size.value) : undefined;
  if (length !== undefined && length < 0) fail(at, "an array's length cannot be negative");
  return {
    apply(element) {
      if (element.kind === 'function') fail(open, 'an array cannot hold functions, though it can point to them');
      if (lacksLength(element)) fail(open, 'only the first length of an array may be left out');
      requireComplete(element, open);
      return decays ? qualified(pointerTo(element), qualifiers) : { ...arrayOf(element, length, open), variableLength };
    },
  };
}

function functionSuffix(parser: Parser): Derivation {
  const open = parser.take();
  return parser.inScope((scope) => {
    const listsNames = parser.seesName() && !parser.seesType() && [',', ')'].includes(parser.peek(1).text);
    const prototyped = !listsNames && !parser.sees(')');
    let variadic = false;
    if (listsNames) scope.untyped.push(...parser.commaSeparated(() => parser.name()));
    if (prototyped) {
      parser.commaSeparated(() => {
        if (variadic) fail(parser.previous, "'...' must be the last parameter");
        if (scope.variables.length > 0 && parser.accept('...')) variadic = true;
        else parameter(parser);
      });
    }
    parser.expect(')');
    // Only a function's own definition may name them without types, and it goes on to declare them.
    if (listsNames && [';', ',', '='].includes(parser.next.text))
      objectTo(scope.untyped[0], `the parameter '${scope.untyped[0].text}' needs a type`);
    const parameters = prototyped ? scope.variables.map(({ type }) => type) : undefined;
    if (scope.variables.length > LIMITS.arguments) fail(open, `a function has at most ${LIMITS.arguments} parameters`);
    const apply = (result: Type): Type => {
      if (result.kind === 'array' || result.kind === 'function')
        fail(open, `a function cannot return ${result.kind === 'array' ? 'an array' : 'a function'}, only a pointer`);
      const depth = 1 + Math.max(...[result, ...(parameters ?? [])].map((type) => type.depth ?? 0));
      return { kind: 'function', result: unqualified(result), parameters, variadic, depth };
    };
    return { apply, parameters: scope };
  });
}

export const asParameter = (type: Type): Type =>
  type.kind === 'array' ? pointerTo(type.element) : type.kind === 'function' ? pointerTo(type) : type;

function parameter(parser: Parser): void {
  const first = parser.next;
  const isFirst = parser.previous.text === '(';
  const { storage, type: base } = specifiers(parser);
  if (storage && storage.text !== 'register') fail(storage, `a parameter cannot be '${storage.text}'`);
  const [{ name, type: written }, lengths] = parser.withLengths(() => declarator(parser, base, 'parameter'));
  parser.scope.lengths.push(...lengths);
  if (written.kind === 'void') {
    if (name || !isFirst || !parser.sees(')')) fail(first, "a parameter cannot have type 'void'");
    return;
  }
  const entity: Entity = {
    kind: 'entity',
    name: name?.text ?? '',
    type: asParameter(written),
    at: name ?? first,
    isRegister: !!storage,
  };
  if (name) parser.scope.declare(name, entity);
  parser.scope.variables.push(entity);
}
