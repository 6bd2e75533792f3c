// The conversions that C makes silently, and casts.

import { fail, objectTo, warn, type Token } from '../lex/token.ts';
import { compatible, passedAs } from '../types/compatible.ts';
import { describe } from '../types/describe.ts';
import { membersOf } from '../types/layout.ts';
import { INT, isBool, isComplete, isScalar, pointerTo, PROMOTED_TYPES, unqualified, wrap } from '../types/types.ts';
import { BOOL, hasVariableSize, innermostElement, isNumber, sizeOf, UNSIGNED } from '../types/types.ts';
import type { IntegerType, PointerType, Type } from '../types/types.ts';
import { convertConstant } from './floating.ts';
import type { Expression } from './tree.ts';
import { includeAdvice } from './undeclared.ts';

export const constant = (value: bigint | number, type: Type, at: Token): Expression => ({
  kind: 'constant',
  type,
  at,
  value: wrap(BigInt(value), type),
});

/** Unchecked. The result is never an lvalue. */
export function convert(operand: Expression, to: Type): Expression {
  const type = unqualified(to);
  if (operand.kind === 'constant' && isScalar(type))
    return constant(convertConstant(operand.value, operand.type, type), type, operand.at);
  const needless = operand.type === type && (operand.kind === 'binary' || operand.kind === 'convert');
  return needless ? operand : { kind: 'convert', type, at: operand.at, operand };
}

/** Unchecked. Notes that the variable must live in memory. */
export function addressOf(operand: Expression, type: Type, at: Token): Expression {
  let base = operand;
  let offset = 0;
  for (; base.kind === 'member'; base = base.operand) offset += base.member.offset;
  if (base.kind === 'entity' || base.kind === 'literal') {
    if (base.entity.isRegister) fail(at, `'${base.entity.name}' is declared 'register', so it has no address`);
    base.entity.addressTaken = true;
  }
  if (base.kind === 'dereference' && base.operand.kind === 'constant')
    return constant(base.operand.value + BigInt(offset), type, at);
  return { kind: 'address', type, at, operand };
}

/** Where a value is wanted, an array stands for the address of its first element, and a function for its own. */
export function decayed(expression: Expression): Expression {
  const { type, at } = expression;
  if (type.kind === 'array') return addressOf(expression, pointerTo(type.element), at);
  if (type.kind === 'function') return addressOf(expression, pointerTo(type), at);
  if (type.kind === 'composite') requireComplete(type, at);
  return expression;
}

export function valueOf(expression: Expression): Expression {
  if (expression.type.kind === 'void') fail(expression.at, "this has type 'void', so it has no value to use");
  return decayed(expression);
}

export function requireComplete(type: Type, at: Token): void {
  if (isComplete(type)) return;
  const reason =
    type.kind === 'composite' ? `: its members have not been declared${includeAdvice(describe(type))}` : '';
  fail(at, `the size of ${describe(type)} is not known${reason}`);
}

/** In bytes. */
export function sizeExpression(type: Type, at: Token): Expression {
  if (type.kind !== 'array' || !hasVariableSize(type)) return constant(sizeOf(type), UNSIGNED, at);
  const left: Expression = type.variableLength
    ? { kind: 'length', type: UNSIGNED, at, length: type.variableLength }
    : constant(type.length ?? 0, UNSIGNED, at);
  return { kind: 'binary', type: UNSIGNED, at, operator: '*', left, right: sizeExpression(type.element, at) };
}

/** `value`, once the `effects` have been worked out. */
export const after = (effects: readonly Expression[], value: Expression): Expression =>
  effects.reduceRight((right, left) => ({ kind: 'comma', type: right.type, at: right.at, left, right }), value);

/** An integer or pointer that is zero if the condition fails. */
export function truthOf(expression: Expression): Expression {
  const value = scalarValue(expression);
  return value.type.kind === 'floating' ? convert(value, BOOL) : value;
}

export function scalarValue(expression: Expression): Expression {
  const value = valueOf(expression);
  return isScalar(value.type) ? value : fail(value.at, `expected a number or a pointer, not ${describe(value.type)}`);
}

/** The width of the bit-field that an expression gets its value from. */
function bitWidthOf(expression: Expression): number | undefined {
  if (expression.kind === 'assign' || expression.kind === 'update') return bitWidthOf(expression.target);
  if (expression.kind === 'comma') return bitWidthOf(expression.right);
  return expression.kind === 'member' ? expression.member.bits?.width : undefined;
}

export function promotedType(expression: Expression): Type {
  const { type } = expression;
  if (type.kind !== 'integer') return unqualified(type);
  const width = bitWidthOf(expression) ?? 8 * type.size;
  if (width < 32) return INT;
  if (width === 32 && type.size === 8) return type.signed ? INT : UNSIGNED;
  return PROMOTED_TYPES.find(({ name }) => name === type.name)!;
}

export const promoted = (expression: Expression): Expression => convert(expression, promotedType(expression));

/** For an argument that no prototype describes. */
export const passed = (expression: Expression): Expression => convert(expression, passedAs(promotedType(expression)));

/** The usual arithmetic conversions, for two numbers. */
export function commonType(left: Expression, right: Expression): Type {
  const [widest] = [left.type, right.type].filter((type) => type.kind === 'floating').sort((a, b) => b.rank - a.rank);
  if (widest) return unqualified(widest);
  const [a, b] = [promotedType(left), promotedType(right)] as IntegerType[];
  const [higher, lower] = a.rank >= b.rank ? [a, b] : [b, a];
  const signed = higher.signed && (lower.signed || higher.size > lower.size);
  return PROMOTED_TYPES.find((type) => type.rank === higher.rank && type.signed === signed)!;
}

export function isNullPointer(expression: Expression): boolean {
  const { type } = expression;
  if (expression.kind !== 'constant' || expression.value !== 0n || type.kind === 'floating') return false;
  return type.kind !== 'pointer' || (type.target.kind === 'void' && !type.target.isConst);
}

export function cast(expression: Expression, type: Type, at: Token): Expression {
  if (type.kind === 'void') return convert(decayed(expression), type);
  const value = valueOf(expression);
  const fitsMember = membersOf(type).some((member) => !member.bits && compatible(member.type, value.type, true));
  if (type.kind === 'composite' && type.composite.keyword === 'union' && fitsMember)
    return {
      kind: 'literal',
      type,
      at,
      entity: { kind: 'entity', name: '', type, at },
      values: [{ offset: 0, value }],
    };
  const both = (test: (each: Type) => boolean): boolean => test(type) && test(value.type);
  const allowed =
    both(isNumber) ||
    both(({ kind }) => kind === 'integer' || kind === 'pointer') ||
    compatible(unqualified(type), unqualified(value.type));
  if (!allowed) fail(at, `cannot cast ${describe(value.type)} to ${describe(type)}`);
  return convert(value, type);
}

/** Converts as assignment does. `receiver` names what gets the value, for messages. */
export function assignable(expression: Expression, type: Type, receiver: string): Expression {
  const value = valueOf(expression);
  const from = value.type;
  const mismatch = (): string => `${receiver} has type ${describe(type)}, but is given ${describe(unqualified(from))}`;
  if (type.kind === 'pointer' && from.kind === 'pointer') {
    const doubt = pointerDoubt(type, from);
    if (doubt === 'unrelated' && type.target.kind === 'function')
      objectTo(value.at, `${mismatch()}; change the function to match, or cast it`);
    else if (doubt) warn(value.at, `${mismatch()}, which ${doubt === 'unrelated' ? 'points to another type' : doubt}`);
  } else if (type.kind === 'pointer' && from.kind === 'integer') {
    const advice = value.kind !== 'constant' && compatible(type.target, from, true) ? "; is an '&' missing?" : '';
    if (!isNullPointer(value)) objectTo(value.at, mismatch() + advice);
  } else if (type.kind === 'integer' && from.kind === 'pointer') {
    if (!isBool(type)) objectTo(value.at, mismatch() + quoteAdvice(value));
  } else if (!(isNumber(type) && isNumber(from)) && !compatible(type, from, true)) {
    fail(value.at, mismatch());
  }
  return convert(value, type);
}

export const quoteAdvice = (pointer: Expression): string =>
  pointer.at.kind === 'string' ? '; a single character takes single quotes' : '';

/** What is wrong with taking one pointer as another, if anything. */
export function pointerDoubt(to: PointerType, from: PointerType): string | undefined {
  const [wanted, given] = [unqualified(to.target), unqualified(from.target)];
  if (wanted.kind !== 'void' && given.kind !== 'void') {
    if (
      wanted.kind === 'integer' &&
      given.kind === 'integer' &&
      wanted.rank === given.rank &&
      wanted.name !== given.name
    )
      return 'differs in signedness';
    if (!compatible(wanted, given, true)) return 'unrelated';
    if (wanted.kind !== 'array' && !compatible(wanted, given)) return "differs in 'const' or 'volatile'";
  }
  const [kept, had] = [innermostElement(to.target), innermostElement(from.target)];
  if (had.isConst && !kept.isConst) return "loses its 'const'";
  return had.isVolatile && !kept.isVolatile ? "loses its 'volatile'" : undefined;
}
