// Lowers an expression for its value, or for a choice between two blocks.

import type { Expression, ExpressionOf } from '../check/tree.ts';
import { newBlock, type Builder } from '../ir/builder.ts';
import type { BasicBlock } from '../ir/ir.ts';
import { ZERO } from '../ir/machine.ts';
import { isComparison } from '../operators.ts';
import { isBool, isSigned, isWide, sizeOf, type FloatingType, type Type } from '../types/types.ts';
import { anyBits, arithmetic, asTest, branchOnTest, convertValue, testValue } from './arithmetic.ts';
import { lowerCall, nextVariadic } from './calls.ts';
import type { Lowering, Value } from './context.ts';
import { convertFromFloat, convertToFloat, floatConstant, floatOperation, negate } from './floating.ts';
import { addressOf, placeOf, read, write } from './places.ts';
import { alloca, lengthOf, setNoted } from './stack.ts';
import { lowerBlock } from './statements.ts';

export const constantWords = (builder: Builder, value: bigint, type: Type): Value =>
  (sizeOf(type) === 8 ? [value, value >> 32n] : [value]).map((word) =>
    builder.constant(Number(BigInt.asIntN(32, word))),
  );

export function evaluate(lowering: Lowering, expression: Expression): Value {
  lowering.depth.enter(expression.at);
  return lowering.depth.leave(valueOf(lowering, expression));
}

function valueOf(lowering: Lowering, expression: Expression): Value {
  const { type } = expression;
  switch (expression.kind) {
    case 'constant':
      if (type.kind === 'floating') return [floatConstant(lowering, expression.value, type)];
      return constantWords(lowering, expression.value, type);
    case 'entity':
    case 'literal':
    case 'dereference':
    case 'member':
      return read(lowering, placeOf(lowering, expression));
    case 'address':
      return [addressOf(placeOf(lowering, expression.operand))];
    case 'convert':
      return converted(lowering, evaluate(lowering, expression.operand), expression.operand.type, type);
    case 'negate':
      return [negate(lowering, evaluate(lowering, expression.operand)[0], type as FloatingType)];
    case 'alloca':
      return [alloca(lowering, evaluate(lowering, expression.operand)[0])];
    case 'length':
      return [lowering.copy(lengthOf(lowering, expression.length).register)];
    case 'setLength':
      setNoted(lowering, lengthOf(lowering, expression.length), evaluate(lowering, expression.value)[0]);
      return [];
    case 'binary': {
      const { operator, left, right } = expression;
      const a = evaluate(lowering, left);
      const b = evaluate(lowering, right);
      if (left.type.kind === 'floating') return [floatOperation(lowering, operator, a[0], b[0], left.type)];
      if (!isComparison(operator)) return arithmetic(lowering, operator, a, b, isSigned(type));
      return [testValue(lowering, asTest(operator, a, b, isSigned(left.type)))];
    }
    case 'and':
    case 'or':
      return choose(lowering, expression, type, (holds) => [lowering.constant(Number(holds))]);
    case 'conditional':
      return choose(lowering, expression.test, type, (holds) =>
        evaluate(lowering, holds ? expression.yes : expression.no),
      );
    case 'comma':
      evaluate(lowering, expression.left);
      return evaluate(lowering, expression.right);
    case 'assign': {
      const value = evaluate(lowering, expression.value);
      return write(lowering, placeOf(lowering, expression.target), value);
    }
    case 'update':
      return update(lowering, expression);
    case 'previous':
    case 'operand':
      return lowering.updating[expression.kind].slice(0, isWide(type) ? 2 : 1);
    case 'call':
      return lowerCall(lowering, expression);
    case 'firstVariadic':
      return [lowering.slotAddress({ size: 0, alignment: 4, offset: lowering.variadicOffset })];
    case 'frameAddress':
      return [lowering.slotAddress({ size: 0, alignment: 4, offset: 0 })];
    case 'returnAddress':
      return [lowering.returnAddress];
    case 'nextVariadic':
      return nextVariadic(lowering, placeOf(lowering, expression.list), type);
    case 'statements':
      return lowerBlock(lowering, expression.block, expression.result);
    case 'trap':
      lowering.finish('trap');
      return [];
  }
}

function converted(lowering: Lowering, value: Value, from: Type, to: Type): Value {
  if (to.kind === 'floating') return [convertToFloat(lowering, value, from, to)];
  if (from.kind === 'floating' && to.kind !== 'void') return convertFromFloat(lowering, value[0], from, to);
  return convertValue(lowering, value, from, to);
}

function update(lowering: Lowering, { target, operand, value, postfix }: ExpressionOf<'update'>): Value {
  // In `total += f()`, f may change total. Like gcc, call it first.
  const given = evaluate(lowering, operand);
  const place = placeOf(lowering, target);
  const previous = read(lowering, place);
  lowering.updating = { previous, operand: given };
  const updated = write(lowering, place, evaluate(lowering, value));
  return postfix ? previous : updated;
}

function choose(lowering: Lowering, test: Expression, type: Type, arm: (holds: boolean) => Value): Value {
  const result = lowering.newValue(type);
  const [yes, no, end] = [newBlock(), newBlock(), newBlock()];
  branchOn(lowering, test, yes, no);
  for (const block of [yes, no]) {
    lowering.start(block);
    lowering.moveValue(result, arm(block === yes));
    lowering.jump(end);
  }
  lowering.start(end);
  return result;
}

export function branchOn(lowering: Lowering, test: Expression, yes: BasicBlock, no: BasicBlock): void {
  lowering.depth.enter(test.at);
  if (test.kind === 'constant') {
    lowering.jump(test.value ? yes : no);
  } else if (test.kind === 'and' || test.kind === 'or') {
    const undecided = newBlock();
    branchOn(lowering, test.left, test.kind === 'and' ? undecided : yes, test.kind === 'and' ? no : undecided);
    lowering.start(undecided);
    branchOn(lowering, test.right, yes, no);
  } else if (test.kind === 'convert' && keepsTruth(test.operand.type, test.type)) {
    branchOn(lowering, test.operand, yes, no);
  } else if (test.kind === 'binary' && isComparison(test.operator) && test.left.type.kind !== 'floating') {
    const { operator, left, right } = test;
    const againstZero = right.kind === 'constant' && right.value === 0n;
    if (againstZero && operator === '!=') branchOn(lowering, left, yes, no);
    else if (againstZero && operator === '==') branchOn(lowering, left, no, yes);
    else
      branchOnTest(
        lowering,
        asTest(operator, evaluate(lowering, left), evaluate(lowering, right), isSigned(left.type)),
        yes,
        no,
      );
  } else {
    lowering.branch('bne', anyBits(lowering, evaluate(lowering, test)), ZERO, yes, no);
  }
  lowering.depth.leave(undefined);
}

const keepsTruth = (from: Type, to: Type): boolean =>
  from.kind !== 'floating' && (isBool(to) || sizeOf(to) >= sizeOf(from));
