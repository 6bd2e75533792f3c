// Works out the expression of an #if, whose macros are already expanded. All its numbers have 64 bits.

import { characterValue, integerLiteral } from '../lex/literals.ts';
import { checkForStrays } from '../lex/strays.ts';
import { fail, type Token } from '../lex/token.ts';
import { Depth, LIMITS } from '../limits.ts';
import { calculate, isComparison, isShift, PRECEDENCE, type Operator } from '../operators.ts';

interface Value {
  readonly value: bigint;
  readonly unsigned: boolean;
}

const wrapped = (value: bigint, unsigned: boolean): Value => ({
  value: unsigned ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value),
  unsigned,
});
const truth = (holds: boolean): Value => wrapped(BigInt(holds), false);

export function conditionHolds(directive: Token, tokens: readonly Token[]): boolean {
  const depth = new Depth('this condition is', LIMITS.nesting);
  let position = 0;

  function expect(text: string): void {
    if (tokens[position++]?.text !== text) fail(tokens[position - 1] ?? directive, `expected '${text}' in #if`);
  }

  // Where `live` is false, && || or ?: skips the operand, so it may divide by zero.
  function conditional(live: boolean): Value {
    const test = binary(1, live);
    if (tokens[position]?.text !== '?') return test;
    depth.enter(tokens[position++]);
    const yes = conditional(live && test.value !== 0n);
    expect(':');
    const no = conditional(live && test.value === 0n);
    return depth.leave(wrapped(test.value ? yes.value : no.value, yes.unsigned || no.unsigned));
  }

  function binary(lowest: number, live: boolean): Value {
    let left = unary(live);
    for (let level; (level = PRECEDENCE.get(tokens[position]?.text) ?? 0) >= lowest;) {
      const operator = tokens[position++];
      if (operator.text === '&&' || operator.text === '||') {
        const decided = (left.value !== 0n) === (operator.text === '||');
        const right = binary(level + 1, live && !decided);
        left = truth((decided ? left : right).value !== 0n);
      } else {
        left = combine(operator, left, binary(level + 1, live), live);
      }
    }
    return left;
  }

  function unary(live: boolean): Value {
    const token = tokens[position++] ?? fail(tokens.at(-1) ?? directive, `#${directive.text} lacks a value`);
    if (token.kind === 'name') return truth(false);
    if (token.kind === 'character') return wrapped(characterValue(token), false);
    if (token.kind === 'number') {
      const { value, unsigned } = integerLiteral(token);
      return wrapped(value, unsigned || value >= 2n ** 63n);
    }
    if (!['(', '+', '-', '~', '!'].includes(token.text)) fail(token, `expected a value in #if, not '${token.text}'`);
    depth.enter(token);
    const { value, unsigned } = depth.leave(token.text === '(' ? conditional(live) : unary(live));
    if (token.text === '(') expect(')');
    if (token.text === '!') return truth(value === 0n);
    return wrapped(token.text === '-' ? -value : token.text === '~' ? ~value : value, unsigned);
  }

  checkForStrays(tokens);
  const { value } = conditional(true);
  if (position < tokens.length) fail(tokens[position], `expected an operator in #if, not '${tokens[position].text}'`);
  return value !== 0n;
}

function combine(at: Token, left: Value, right: Value, live: boolean): Value {
  const operator = at.text as Operator;
  const unsigned = left.unsigned || (right.unsigned && !isShift(operator));
  const exact = calculate(operator, wrapped(left.value, unsigned).value, wrapped(right.value, unsigned).value);
  if (exact === undefined && live) fail(at, 'division by zero in #if');
  return wrapped(exact ?? 0n, unsigned && !isComparison(operator));
}
