// C's binary operators: how tightly they bind, and what they make of two constants.

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];

/** From 1 upward. */
export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((level, index) => level.split(' ').map((operator) => [operator, index + 1] as const)),
);

export type Comparison = '==' | '!=' | '<' | '>' | '<=' | '>=';
export type Arithmetic = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>';
export type Operator = Comparison | Arithmetic;

const COMPARISONS = new Set(['==', '!=', '<', '>', '<=', '>=']);
export const isComparison = (operator: string): operator is Comparison => COMPARISONS.has(operator);
export const isShift = (operator: string): boolean => operator === '<<' || operator === '>>';

const EXACT: Record<Operator, (left: bigint, right: bigint) => bigint | boolean> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
  '<<': (left, right) => left << BigInt.asUintN(7, right),
  '>>': (left, right) => left >> BigInt.asUintN(7, right),
  '==': (left, right) => left === right,
  '!=': (left, right) => left !== right,
  '<': (left, right) => left < right,
  '>': (left, right) => left > right,
  '<=': (left, right) => left <= right,
  '>=': (left, right) => left >= right,
};

/** The exact result, for the caller to wrap to its type. A division by zero has none. */
export function calculate(operator: Operator, left: bigint, right: bigint): bigint | undefined {
  return right === 0n && (operator === '/' || operator === '%') ? undefined : BigInt(EXACT[operator](left, right));
}
