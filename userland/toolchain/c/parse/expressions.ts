// Expressions, from the loosest operator to the tightest. The functions in check/ type each node as it is built.

import { binary, conditional, logical, unary } from '../check/arithmetic.ts';
import { call } from '../check/calls.ts';
import { after, cast, constant, decayed, requireComplete, scalarValue, sizeExpression } from '../check/conversions.ts';
import { assign, dereference, isBitField, memberOf, subscript, takeAddress, update } from '../check/lvalues.ts';
import { staticData } from '../check/static-data.ts';
import type { Expression } from '../check/tree.ts';
import { fail, type Token } from '../lex/token.ts';
import { LIMITS } from '../limits.ts';
import { PRECEDENCE, type Operator } from '../operators.ts';
import { alignmentOf, hasVariableSize, INT, unqualified, UNSIGNED, type Type } from '../types/types.ts';
import { typeName } from './declarators.ts';
import { initialiser } from './initialisers.ts';
import { labelAddress } from './jumps.ts';
import type { Parser } from './parser.ts';
import { primary } from './primary.ts';

const ASSIGNMENTS = new Set(['=', '+=', '-=', '*=', '/=', '%=', '&=', '|=', '^=', '<<=', '>>=']);
const PREFIXES = new Set(['+', '-', '~', '!', '*', '&', '++', '--']);

export function expression(parser: Parser): Expression {
  let left = assignment(parser);
  for (let at; (at = parser.accept(','));) {
    const right = decayed(assignment(parser));
    left = { kind: 'comma', type: unqualified(right.type), at, left: decayed(left), right };
  }
  return left;
}

export function assignment(parser: Parser): Expression {
  parser.depth.enter(parser.next);
  const target = choice(parser);
  if (!ASSIGNMENTS.has(parser.next.text)) return parser.depth.leave(target);
  const at = parser.take();
  const value = parser.depth.leave(assignment(parser));
  return at.text === '=' ? assign(target, value, at) : update(at.text.slice(0, -1) as Operator, target, value, at);
}

/** `what` names its purpose, for the error. */
export function integerConstant(parser: Parser, what: string): bigint {
  const at = parser.next;
  const value = parser.nested(() => choice(parser));
  if (value.kind === 'constant' && value.type.kind === 'integer') return value.value;
  fail(at, `${what} must be an integer constant${constantAdvice(value)}`);
}

export const constantAdvice = ({ type }: Expression): string =>
  type.isConst ? '; in C a const variable is not one, but a #define or an enum is' : '';

function choice(parser: Parser): Expression {
  const test = operators(parser, 1);
  const at = parser.accept('?');
  if (!at) return test;
  const [first, yes] = parser.sees(':') ? usedTwice(test) : [test, expression(parser)];
  parser.expect(':');
  return conditional(
    first,
    yes,
    parser.nested(() => choice(parser)),
    at,
  );
}

/** For GNU C's `a ?: b`: what works the value out, and what gives it again. */
function usedTwice(expression: Expression): [Expression, Expression] {
  const value = scalarValue(expression);
  const [type, at] = [unqualified(value.type), value.at];
  const target: Expression = { kind: 'entity', type, at, entity: { kind: 'entity', name: '', type, at } };
  return value.kind === 'constant' ? [value, value] : [assign(target, value, at), target];
}

function operators(parser: Parser, lowest: number): Expression {
  let left = prefixed(parser);
  for (let level; (level = PRECEDENCE.get(parser.next.text) ?? 0) >= lowest;) {
    const at = parser.take();
    const right = operators(parser, level + 1);
    left =
      at.text === '&&' || at.text === '||' ? logical(left, right, at) : binary(at.text as Operator, left, right, at);
  }
  return left;
}

const operand = (parser: Parser): Expression => parser.nested(() => prefixed(parser));
const seesTypeName = (parser: Parser): boolean => parser.sees('(') && parser.seesType(1);
const enclosedType = (parser: Parser): [type: Type, lengths: Expression[]] =>
  parser.withLengths(() => parser.parenthesised(() => typeName(parser)));
const step = (at: Token, target: Expression, postfix: boolean): Expression =>
  update(at.text === '++' ? '+' : '-', target, constant(1, INT, at), at, postfix);

function prefixed(parser: Parser): Expression {
  const at = parser.next;
  if (seesTypeName(parser)) {
    const [type, lengths] = enclosedType(parser);
    return parser.sees('{')
      ? suffixed(parser, after(lengths, compoundLiteral(parser, type)))
      : after(lengths, cast(operand(parser), type, at));
  }
  if (parser.accept('sizeof') ?? parser.accept('_Alignof')) return measure(parser, at);
  if (parser.seesName(1) && parser.accept('&&')) return labelAddress(parser, at);
  if (!PREFIXES.has(at.text)) return suffixed(parser, primary(parser));
  parser.take();
  const value = operand(parser);
  if (at.text === '*') return dereference(value, at);
  if (at.text === '&') return takeAddress(value, at);
  return at.text === '++' || at.text === '--' ? step(at, value, false) : unary(at, value);
}

function measure(parser: Parser, at: Token): Expression {
  const [written, effects = []] = seesTypeName(parser) ? enclosedType(parser) : [];
  let type = written;
  let asked = 1;
  if (!type || parser.sees('{')) {
    const value = type ? suffixed(parser, compoundLiteral(parser, type)) : operand(parser);
    if (isBitField(value)) fail(at, `${at.text} cannot be applied to a bit-field`);
    if (value.kind === 'entity') asked = value.entity.alignment ?? 1;
    type = value.type;
    if (hasVariableSize(type)) effects.push(decayed(value));
  }
  if (type.kind !== 'void' && type.kind !== 'function') requireComplete(type, at);
  if (at.text !== 'sizeof') return constant(Math.max(asked, alignmentOf(type)), UNSIGNED, at);
  return after(hasVariableSize(type) ? effects : [], sizeExpression(type, at));
}

function compoundLiteral(parser: Parser, written: Type): Expression {
  const at = parser.next;
  if (hasVariableSize(written)) fail(at, 'a compound literal cannot be a variable-length array');
  const isStatic = !parser.function || parser.inStaticInitialiser;
  const { type, values, size } = initialiser(parser, written, 'the literal', isStatic);
  if (!isStatic) return { kind: 'literal', type, at, entity: { kind: 'entity', name: '', type, at }, values };
  const entity = parser.linkage.unlinked('', type, at);
  entity.size = size;
  entity.data = staticData(values);
  return { kind: 'entity', type, at, entity };
}

function suffixed(parser: Parser, value: Expression): Expression {
  for (;;) {
    const at = parser.next;
    if (parser.accept('[')) {
      value = subscript(value, expression(parser), at);
      parser.expect(']');
    } else if (parser.accept('(')) {
      const args = parser.sees(')') ? [] : parser.commaSeparated(() => assignment(parser));
      if (args.length > LIMITS.arguments) fail(at, `a call has at most ${LIMITS.arguments} arguments`);
      parser.expect(')');
      value = call(value, args, at);
    } else if (parser.accept('.') ?? parser.accept('->')) {
      value = memberOf(value, at, parser.name());
    } else if (parser.accept('++') ?? parser.accept('--')) {
      value = step(at, value, true);
    } else {
      return value;
    }
  }
}
