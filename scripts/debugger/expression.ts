// Evaluates C expressions over a stopped program's variables and registers. It never changes anything.

import { floatRegisterNumber, registerNumber } from '../../machine/encoding/registers.ts';
import { CValue } from '../../userland/toolchain/debug-info/values.ts';
import { UserError } from '../common/user-error.ts';
import type { Target } from './target.ts';

/** A number is a floating-point one. */
export type Value = CValue | bigint | number;

const MAX_TOKENS = 400;
const TOKEN = /\s*(0x[\da-f]+|\d+(?:\.\d*)?(?:e[-+]?\d+)?|'[^']'|\$?[a-z_]\w*|->|<<|>>|[<>=!]=|&&|\|\||\S)/giy;
const truth = (holds: boolean): bigint => (holds ? 1n : 0n);

function divisor(value: bigint): bigint {
  if (value === 0n) throw new UserError('The expression divides by zero.');
  return value;
}

/** Loosest first. */
const OPERATORS: Record<string, (a: bigint, b: bigint) => bigint>[] = [
  { '||': (a, b) => truth(a !== 0n || b !== 0n) },
  { '&&': (a, b) => truth(a !== 0n && b !== 0n) },
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '==': (a, b) => truth(a === b), '!=': (a, b) => truth(a !== b) },
  {
    '<': (a, b) => truth(a < b),
    '>': (a, b) => truth(a > b),
    '<=': (a, b) => truth(a <= b),
    '>=': (a, b) => truth(a >= b),
  },
  { '<<': (a, b) => a << (b & 63n), '>>': (a, b) => a >> (b & 63n) },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => a / divisor(b), '%': (a, b) => a % divisor(b) },
];

// prettier-ignore
const FLOAT_OPERATORS: Record<string, (a: number, b: number) => number | boolean> = {
  '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b, '/': (a, b) => a / b,
  '<': (a, b) => a < b, '>': (a, b) => a > b, '<=': (a, b) => a <= b, '>=': (a, b) => a >= b,
  '==': (a, b) => a === b, '!=': (a, b) => a !== b, '&&': (a, b) => a !== 0 && b !== 0, '||': (a, b) => a !== 0 || b !== 0,
};

function need<T>(value: T | undefined, problem: string): T {
  if (value === undefined) throw new UserError(problem);
  return value;
}

/** An array or a function stands for its address. */
export function arithmeticOf(value: Value): bigint | number {
  if (typeof value !== 'object') return value;
  const isPlace = value.type.kind === 'array' || value.type.kind === 'function';
  const number = isFloat(value) ? value.real() : ((isPlace && value.address()) || value).integer();
  if (typeof number === 'string') throw new UserError(`The expression has no numeric value at this moment: ${number}.`);
  return number;
}

export function numberOf(value: Value): bigint {
  const number = arithmeticOf(value);
  return need(
    typeof number === 'bigint' ? number : undefined,
    'This operation needs an integer, not a floating-point number.',
  );
}

export const isTrue = (value: Value): boolean => Number(arithmeticOf(value)) !== 0;

const isFloat = (value: Value): boolean =>
  typeof value === 'number' || (typeof value === 'object' && value.type.kind === 'float');

function withFloats(operator: string, left: Value, right: Value): Value {
  const operate = need(FLOAT_OPERATORS[operator], `"${operator}" needs integers.`);
  const result = operate(Number(arithmeticOf(left)), Number(arithmeticOf(right)));
  return typeof result === 'boolean' ? truth(result) : result;
}

/** A register whose upper half is all ones holds a single. */
export function floatIn(words: Int32Array, register: number): number {
  const { buffer } = words.slice(2 * register, 2 * register + 2);
  return new (words[2 * register + 1] === -1 ? Float32Array : Float64Array)(buffer)[0];
}

const elementOf = (value: Value, index: bigint): CValue | undefined =>
  typeof value !== 'object' ? undefined : value.element(Number(BigInt.asIntN(32, index)));

function lookUp(name: string, target: Target, level: number): Value {
  const process = target.process();
  const frame = target.stackOf(process, level + 1).at(-1)!;
  if (name === '$pc') return BigInt(frame.pc);
  const float = name.startsWith('$') ? floatRegisterNumber(name.slice(1)) : undefined;
  if (float !== undefined)
    return floatIn(
      need(level === 0 ? target.floatsOf(process) : undefined, `The value of ${name} in this call was not saved.`),
      float,
    );
  if (name.startsWith('$'))
    return BigInt(
      need(
        frame.registers[need(registerNumber(name.slice(1)), `There is no register ${name}.`)],
        `The value of ${name} in this call was not saved.`,
      ),
    );
  const { scopes, info } = target.programOf(process.pid);
  const variable = scopes.find(name, frame.lookupPc);
  return (
    variable?.valueIn(frame, target.memoryOf(process)) ??
    BigInt(need(info.addressOf(name), `There is no "${name}" here.`))
  );
}

/** `level` picks the call whose variables are seen; 0 is the innermost. */
export function evaluate(text: string, target: Target, level: number = 0): Value {
  const tokens = Array.from(text.matchAll(TOKEN), ([, token]) => token);
  if (tokens.length > MAX_TOKENS) throw new UserError(`An expression can have at most ${MAX_TOKENS} parts.`);
  const take = (token: string): boolean => tokens[0] === token && Boolean(tokens.shift());
  const closing = <T>(value: T, token: string): T => need(take(token) ? value : undefined, `A "${token}" is missing.`);

  function binary(rank: number): Value {
    if (rank === OPERATORS.length) return unary();
    let left = binary(rank + 1);
    while (Object.hasOwn(OPERATORS[rank], tokens[0])) {
      const [operator, right] = [tokens.shift()!, binary(rank + 1)];
      if (isFloat(left) || isFloat(right)) {
        left = withFloats(operator, left, right);
        continue;
      }
      const isOffset = (operator === '+' || operator === '-') && !elementOf(right, 0n);
      const moved = isOffset && elementOf(left, operator === '+' ? numberOf(right) : -numberOf(right))?.address();
      const size = operator === '-' && !isOffset ? BigInt(elementOf(right, 0n)!.type.size || 1) : 1n;
      left = moved || BigInt.asIntN(65, OPERATORS[rank][operator](numberOf(left), numberOf(right)) / size);
    }
    return left;
  }

  function unary(): Value {
    if (take('-')) return -arithmeticOf(unary());
    if (take('~')) return ~numberOf(unary());
    if (take('!')) return truth(!isTrue(unary()));
    if (take('*'))
      return need(
        elementOf(unary(), 0n),
        'Only a pointer or an array can follow "*". To read memory at a plain address, use x.',
      );
    if (!take('&'))
      return take('sizeof')
        ? BigInt(((value) => (typeof value === 'object' ? value.type.size : isFloat(value) ? 8 : 4))(unary()))
        : postfix();
    const value = unary();
    return need(
      typeof value === 'object' ? value.address() : undefined,
      'The operand of "&" is not in memory, so it has no address.',
    );
  }

  function postfix(): Value {
    for (let value = primary(); ;) {
      if (take('[')) {
        value = need(elementOf(value, closing(numberOf(binary(0)), ']')), 'Only a pointer or an array has elements.');
      } else if (take('.') || take('->')) {
        const [name, whole] = [need(tokens.shift(), 'The name of a member is missing.'), elementOf(value, 0n) ?? value];
        value = need(whole instanceof CValue ? whole.member(name) : undefined, `There is no member "${name}".`);
      } else {
        return value;
      }
    }
  }

  function primary(): Value {
    const token = need(tokens.shift(), 'An expression is missing.');
    if (token === '(') return closing(binary(0), ')');
    if (/^\d/.test(token)) return /^(0x.*|\d+)$/i.test(token) ? BigInt(token) : Number(token);
    if (/^'.'$/.test(token)) return BigInt(token.charCodeAt(1));
    return lookUp(
      need(
        /^\$?[a-z_]/i.test(token) ? token : undefined,
        `"${token}" is not expected at that place in the expression.`,
      ),
      target,
      level,
    );
  }

  const value = binary(0);
  if (tokens.length > 0)
    throw new UserError(
      tokens[0] === '='
        ? 'To compare, write ==. To change a variable, use "set".'
        : `"${tokens[0]}" is not expected at that place in the expression.`,
    );
  return value;
}
