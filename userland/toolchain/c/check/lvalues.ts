// Checks the operators that name an object or change one.

import { fail, type Token } from '../lex/token.ts';
import type { Operator } from '../operators.ts';
import { describe } from '../types/describe.ts';
import { containsConst, memberNames, pathToMember } from '../types/layout.ts';
import { pointerTo, qualified, unqualified, type Member, type Type } from '../types/types.ts';
import { binary } from './arithmetic.ts';
import { addressOf, assignable, promotedType, requireComplete, valueOf } from './conversions.ts';
import type { Expression } from './tree.ts';
import { suggestion } from './undeclared.ts';

function isLvalue(expression: Expression): boolean {
  while (expression.kind === 'member') expression = expression.operand;
  return expression.kind === 'entity' || expression.kind === 'literal' || expression.kind === 'dereference';
}

export const isBitField = (expression: Expression): boolean =>
  expression.kind === 'member' && expression.member.bits !== undefined;

export function takeAddress(operand: Expression, at: Token): Expression {
  if (!isLvalue(operand)) fail(at, "'&' needs a variable or another object in memory, not a computed value");
  if (isBitField(operand)) fail(at, 'a bit-field has no address');
  return addressOf(operand, pointerTo(operand.type), at);
}

export function dereference(pointer: Expression, at: Token): Expression {
  const operand = valueOf(pointer);
  if (operand.type.kind !== 'pointer') fail(at, `'${at.text}' needs a pointer, not ${describe(operand.type)}`);
  return { kind: 'dereference', type: operand.type.target, at, operand };
}

export function subscript(array: Expression, index: Expression, at: Token): Expression {
  const [a, b] = [valueOf(array), valueOf(index)];
  if (a.type.kind !== 'pointer' && b.type.kind !== 'pointer')
    fail(at, `only an array or a pointer can be indexed, not ${describe(a.type)}`);
  if (a.type.kind !== 'integer' && b.type.kind !== 'integer')
    fail(index.at, `an index must be an integer, not ${describe(b.type)}`);
  return dereference(binary('+', a, b, at), at);
}

export function findMember(type: Type, name: Token): Member[] {
  if (type.kind !== 'composite') fail(name, `${describe(type)} is not a struct or union, so it has no '${name.text}'`);
  requireComplete(type, name);
  return (
    pathToMember(type, name.text) ??
    fail(name, `${describe(type)} has no member '${name.text}'${suggestion(name.text, memberNames(type))}`)
  );
}

/** `operator` is . or -> */
export function memberOf(base: Expression, operator: Token, name: Token): Expression {
  const { type } = base;
  if (operator.text === '.' && type.kind === 'pointer' && type.target.kind === 'composite')
    fail(operator, `${describe(type)} is a pointer; use '->' instead of '.'`);
  if (operator.text === '->' && type.kind === 'composite')
    fail(operator, `${describe(type)} is not a pointer; use '.' instead of '->'`);
  let operand = operator.text === '->' ? dereference(base, operator) : base;
  for (const member of findMember(operand.type, name))
    operand = { kind: 'member', type: qualified(member.type, operand.type), at: name, operand, member };
  return operand;
}

function nameOf(target: Expression): string {
  if (target.kind === 'entity' && target.entity.name) return `'${target.entity.name}'`;
  return target.kind === 'member' ? `the member '${target.member.name}'` : 'the target';
}

export function requireModifiable(target: Expression, at: Token): void {
  const { type } = target;
  if (!isLvalue(target) || type.kind === 'function')
    fail(
      at,
      `'${at.text}' needs a variable or another object to change${at.text === '=' ? "; did you mean '=='?" : ''}`,
    );
  if (type.kind === 'array') fail(at, 'an array cannot be assigned to; copy into it with memcpy or strcpy');
  requireComplete(type, at);
  if (containsConst(type))
    fail(at, `cannot change ${nameOf(target)}, which ${type.isConst ? 'is const' : 'has a const member'}`);
}

export function assign(target: Expression, source: Expression, at: Token): Expression {
  requireModifiable(target, at);
  const type = unqualified(target.type);
  return { kind: 'assign', type, at, target, value: assignable(source, type, nameOf(target)) };
}

export function update(operator: Operator, target: Expression, by: Expression, at: Token, postfix = false): Expression {
  requireModifiable(target, at);
  const type = unqualified(target.type);
  const previous: Expression = { kind: 'previous', type: promotedType(target), at };
  const operand = valueOf(by);
  const right: Expression = { kind: 'operand', type: promotedType(operand), at };
  const value = assignable(binary(operator, previous, right, at), type, nameOf(target));
  return { kind: 'update', type, at, target, operand, value, postfix };
}
