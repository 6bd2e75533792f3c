// What looks like a call but is worked out by the compiler. Each function reads what is between the parentheses.

import { floatBits } from '../../floating.ts';
import { after, assignable, constant, convert, decayed, requireComplete } from '../check/conversions.ts';
import { assign, dereference, memberOf, requireModifiable, subscript, takeAddress } from '../check/lvalues.ts';
import type { Expression } from '../check/tree.ts';
import { fail, type Token } from '../lex/token.ts';
import { compatible } from '../types/compatible.ts';
import { describe } from '../types/describe.ts';
import { DOUBLE, FLOAT, INT, LONG, LONG_DOUBLE, pointerTo, unqualified, UNSIGNED, VOID } from '../types/types.ts';
import type { Type } from '../types/types.ts';
import { typeName } from './declarators.ts';
import { assignment, expression, integerConstant } from './expressions.ts';
import type { Parser } from './parser.ts';

type Builtin = (parser: Parser, at: Token) => Expression;

function beforeComma<T>(parser: Parser, parse: (parser: Parser) => T): T {
  const result = parse(parser);
  parser.expect(',');
  return result;
}

/** A va_list is a pointer to the next argument. */
function argumentList(parser: Parser): Expression {
  const list = assignment(parser);
  if (list.type.kind !== 'pointer' || list.type.target.kind !== 'void') fail(list.at, 'expected a va_list');
  requireModifiable(list, list.at);
  return list;
}

const startList: Builtin = (parser, at) => {
  if (!parser.function?.type.variadic) fail(at, "va_start belongs in a function whose parameters end with '...'");
  const list = argumentList(parser);
  if (parser.accept(',')) assignment(parser);
  return convert(assign(list, { kind: 'firstVariadic', type: pointerTo(VOID), at }, at), VOID);
};

const nextArgument: Builtin = (parser, at) => {
  const list = beforeComma(parser, argumentList);
  const [type, lengths] = parser.withLengths(() => unqualified(typeName(parser)));
  requireComplete(type, at);
  if (type.kind === 'array') fail(at, 'an array is passed as a pointer, so va_arg cannot fetch one');
  if (compatible(type, FLOAT)) fail(at, "a float is passed as a double, so ask va_arg for a 'double'");
  return after(lengths, { kind: 'nextVariadic', type, at, list });
};

const offsetOf: Builtin = (parser, at) => {
  let part = dereference(constant(0, pointerTo(beforeComma(parser, typeName)), at), at);
  for (
    let operator: Token | undefined = { ...at, text: '.' };
    operator;
    operator = parser.accept('.') ?? parser.accept('[')
  ) {
    part =
      operator.text === '.' ? memberOf(part, operator, parser.name()) : subscript(part, expression(parser), operator);
    if (operator.text === '[') parser.expect(']');
  }
  return convert(takeAddress(part, at), UNSIGNED);
};

const generic: Builtin = (parser, at) => {
  const type = unqualified(decayed(beforeComma(parser, assignment)).type);
  const seen: (Type | undefined)[] = [];
  let chosen: Expression | undefined;
  parser.commaSeparated(() => {
    const start = parser.next;
    const candidate = parser.accept('default') ? undefined : typeName(parser);
    if (seen.some((earlier) => (earlier && candidate ? compatible(earlier, candidate) : earlier === candidate)))
      fail(start, '_Generic already has this choice');
    seen.push(candidate);
    parser.expect(':');
    const value = assignment(parser);
    if (candidate ? compatible(candidate, type) : !chosen) chosen = value;
  });
  return chosen ?? fail(at, `_Generic has no choice for ${describe(type)}`);
};

const expect: Builtin = (parser) => {
  const value = assignable(beforeComma(parser, assignment), LONG, 'the value');
  const hint = assignment(parser);
  return hint.kind === 'constant'
    ? value
    : { kind: 'comma', type: LONG, at: value.at, left: decayed(hint), right: value };
};

const sameTypes: Builtin = (parser, at) =>
  constant(Number(compatible(unqualified(beforeComma(parser, typeName)), unqualified(typeName(parser)))), INT, at);

const choose: Builtin = (parser) => {
  const holds = beforeComma(parser, () => integerConstant(parser, 'the condition'));
  const [yes, no] = [beforeComma(parser, assignment), assignment(parser)];
  return holds ? yes : no;
};

const ofThisCall =
  (kind: 'frameAddress' | 'returnAddress'): Builtin =>
  (parser, at) => {
    if (integerConstant(parser, 'the level') !== 0n) fail(at, `${at.text} knows only of level 0, the function itself`);
    return { kind, type: pointerTo(VOID), at };
  };

const trap: Builtin = (_, at) => ({ kind: 'trap', type: VOID, at });

const alloca: Builtin = (parser, at) => {
  const operand = assignable(assignment(parser), UNSIGNED, "alloca's size");
  return { kind: 'alloca', type: pointerTo(VOID), at, operand };
};

/** As `__builtin_inff()` and `__builtin_nan("")`. */
const specialNumbers = Object.entries({ inf: Infinity, huge_val: Infinity, nan: NaN }).flatMap(([name, value]) =>
  Object.entries({ f: FLOAT, '': DOUBLE, l: LONG_DOUBLE }).map(([suffix, type]): [string, Builtin] => [
    `__builtin_${name}${suffix}`,
    (parser, at) => {
      if (name === 'nan') parser.expect('""');
      return constant(floatBits(value, type.size), type, at);
    },
  ]),
);

export const BUILTINS = new Map<string, Builtin>([
  ...specialNumbers,
  ['_Generic', generic],
  ['__builtin_alloca', alloca],
  ['__builtin_va_start', startList],
  ['__builtin_va_arg', nextArgument],
  ['__builtin_va_end', (parser) => convert(argumentList(parser), VOID)],
  [
    '__builtin_va_copy',
    (parser, at) => convert(assign(beforeComma(parser, argumentList), assignment(parser), at), VOID),
  ],
  ['__builtin_offsetof', offsetOf],
  ['__builtin_choose_expr', choose],
  ['__builtin_frame_address', ofThisCall('frameAddress')],
  ['__builtin_return_address', ofThisCall('returnAddress')],
  ['__builtin_expect', expect],
  ['__builtin_types_compatible_p', sameTypes],
  ['__builtin_constant_p', (parser, at) => constant(Number(assignment(parser).kind === 'constant'), INT, at)],
  ['__builtin_trap', trap],
  ['__builtin_unreachable', trap],
]);
