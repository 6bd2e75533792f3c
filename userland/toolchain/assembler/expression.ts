// Expressions: read with GNU's precedence, and worked out as far as the layout so far allows.
import { unescape, type Cursor } from './cursor.ts';
import { offsetOf, type Position } from './section.ts';
import { Mistake } from './statements.ts';
import { AssemblySymbol } from './symbols.ts';

export type Expression = bigint | AssemblySymbol | { operator: string; left: Expression; right: Expression };

/** `constant + plus - minus`, which is the most that a linker can finish. */
export interface Value {
  readonly constant: bigint;
  readonly plus?: AssemblySymbol;
  readonly minus?: AssemblySymbol;
}

interface Scope {
  symbol(name: string): AssemblySymbol;
}

const truth = (holds: boolean): bigint => (holds ? -1n : 0n);
const shiftCount = (count: bigint): bigint => (count < 0n || count > 64n ? 64n : count);

function divisor(value: bigint): bigint {
  if (value === 0n) throw new Mistake('division by zero');
  return value;
}

/** Unlike in C, the bitwise operators bind tighter than + and -, and a true comparison is -1. */
const OPERATORS: Record<string, [precedence: number, apply: (a: bigint, b: bigint) => bigint]> = {
  '*': [6, (a, b) => a * b],
  '/': [6, (a, b) => a / divisor(b)],
  '%': [6, (a, b) => a % divisor(b)],
  '<<': [6, (a, b) => a << shiftCount(b)],
  '>>': [6, (a, b) => BigInt.asUintN(64, a) >> shiftCount(b)],
  '|': [5, (a, b) => a | b],
  '&': [5, (a, b) => a & b],
  '^': [5, (a, b) => a ^ b],
  '+': [4, (a, b) => a + b],
  '-': [4, (a, b) => a - b],
  '==': [3, (a, b) => truth(a === b)],
  '!=': [3, (a, b) => truth(a !== b)],
  '<>': [3, (a, b) => truth(a !== b)],
  '<': [3, (a, b) => truth(a < b)],
  '<=': [3, (a, b) => truth(a <= b)],
  '>': [3, (a, b) => truth(a > b)],
  '>=': [3, (a, b) => truth(a >= b)],
  '&&': [2, (a, b) => BigInt(a !== 0n && b !== 0n)],
  '||': [1, (a, b) => BigInt(a !== 0n || b !== 0n)],
};
const OPERATOR = /<<|>>|[=!<>]=|<>|&&|\|\||[-+*/%|&^<>]/y;
const NUMBER = /\d\w*/y;
const CHARACTER = /'(?:\\[0-7]{1,3}|\\x[\da-fA-F]+|\\?.)'?/y;
const MAX_NESTING = 200;
const MAX_STEPS = 2000;

const apply = (operator: string, a: bigint, b: bigint): bigint => BigInt.asIntN(64, OPERATORS[operator][1](a, b));

export function combine(operator: string, left: Expression, right: Expression): Expression {
  return typeof left === 'bigint' && typeof right === 'bigint'
    ? apply(operator, left, right)
    : { operator, left, right };
}

export function parseExpression(cursor: Cursor, scope: Scope, above: number = 0, depth: number = 0): Expression {
  let left = parseOperand(cursor, scope, depth);
  while (!cursor.done) {
    const { at } = cursor;
    const operator = cursor.match(OPERATOR);
    if (!operator || OPERATORS[operator][0] <= above) {
      cursor.at = at;
      break;
    }
    left = combine(operator, left, parseExpression(cursor, scope, OPERATORS[operator][0], depth + 1));
  }
  return left;
}

function parseOperand(cursor: Cursor, scope: Scope, depth: number): Expression {
  const { at } = cursor;
  if (depth > MAX_NESTING) throw new Mistake(`an expression may be nested only ${MAX_NESTING} deep`, at);
  const digits = cursor.match(NUMBER);
  if (digits) return /^\d+[bf]$/.test(digits) ? scope.symbol(digits) : parseNumber(digits, at);
  const name = cursor.optionalName();
  if (name) {
    const symbol = scope.symbol(name);
    return typeof symbol.value === 'bigint' ? symbol.value : symbol;
  }
  if (cursor.accept('-')) return combine('-', 0n, parseOperand(cursor, scope, depth + 1));
  if (cursor.accept('+')) return parseOperand(cursor, scope, depth + 1);
  if (cursor.accept('~')) return combine('^', -1n, parseOperand(cursor, scope, depth + 1));
  if (cursor.accept('!')) return combine('&', 1n, combine('==', 0n, parseOperand(cursor, scope, depth + 1)));
  if (cursor.accept('(')) {
    const inner = parseExpression(cursor, scope, 0, depth + 1);
    cursor.expect(')');
    return inner;
  }
  const character = cursor.match(CHARACTER);
  if (character) return BigInt(unescape(character.slice(1))[0] ?? 0);
  throw cursor.expected('a number or a symbol');
}

function parseNumber(text: string, at: number): bigint {
  const digits = /^(0[xX][\da-fA-F]+|0[bB][01]+|0[0-7]*|[1-9]\d*)[uUlL]{0,3}$/.exec(text)?.[1];
  if (!digits) throw new Mistake(`'${text}' is not a number`, at);
  const value = digits.length > 100 ? -1n : BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  if (value >> 64n !== 0n) throw new Mistake('this number does not fit in 64 bits', at);
  return BigInt.asIntN(64, value);
}

function distance(to: Position | undefined, from: Position | undefined, laidOut: boolean): number | undefined {
  if (!to || to.section !== from?.section) return undefined;
  if (to.stretches === from.stretches) return to.fixed - from.fixed;
  return laidOut ? offsetOf(to) - offsetOf(from) : undefined;
}

/** Undefined if the expression does not come down to a Value. */
export function evaluate(expression: Expression, laidOut: boolean): Value | undefined {
  let steps = 0;
  function visit(node: Expression): Value | undefined {
    if (typeof node === 'bigint') return { constant: node };
    if (++steps > MAX_STEPS) throw new Mistake('this expression is defined by itself, or is too long');
    if (node instanceof AssemblySymbol)
      return node.value === undefined ? { constant: 0n, plus: node } : visit(node.value);
    const [left, right] = [visit(node.left), visit(node.right)];
    if (!left || !right) return undefined;
    const { operator } = node;
    const isSum = operator === '+' || operator === '-';
    if (!isSum && (left.plus || left.minus || right.plus || right.minus)) return undefined;
    const constant = apply(operator, left.constant, right.constant);
    const [added, taken] = operator === '-' ? [right.minus, right.plus] : [right.plus, right.minus];
    if ((left.plus && added) || (left.minus && taken)) return undefined;
    const [plus, minus] = [left.plus ?? added, left.minus ?? taken];
    const between = distance(plus?.position, minus?.position, laidOut);
    return between === undefined ? { constant, plus, minus } : { constant: constant + BigInt(between) };
  }
  return visit(expression);
}

/** The expression's value, if it is known and no address is part of it. */
export function constantOf(expression: Expression, laidOut: boolean = false): bigint | undefined {
  if (typeof expression === 'bigint') return expression;
  const value = evaluate(expression, laidOut);
  return value && !value.plus && !value.minus ? value.constant : undefined;
}
