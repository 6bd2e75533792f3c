// Works out, at compile time, the bytes that a static object starts with.

import { fail } from '../lex/token.ts';
import { LIMITS } from '../limits.ts';
import { sizeOf } from '../types/types.ts';
import { operation, unary } from './arithmetic.ts';
import { constant, convert } from './conversions.ts';
import type { AddressConstant, Expression, InitialValue, StaticData } from './tree.ts';

export function staticData(values: readonly InitialValue[]): StaticData {
  const data: StaticData = new Map();
  for (const { offset, bits, value: written } of values) {
    const value = folded(written);
    if (value.kind === 'constant' && bits) {
      for (let bit = 0; bit < bits.width; bit++) {
        const at = offset + Math.floor((bits.start + bit) / 8);
        const mask = 1 << ((bits.start + bit) % 8);
        const others = Number(data.get(at) ?? 0) & ~mask;
        data.set(at, (value.value >> BigInt(bit)) & 1n ? others | mask : others);
      }
    } else if (value.kind === 'constant') {
      for (let byte = 0; byte < sizeOf(value.type); byte++)
        data.set(offset + byte, Number((value.value >> BigInt(8 * byte)) & 0xffn));
    } else {
      for (let byte = 0; byte < Math.min(4, sizeOf(value.type)); byte++) data.delete(offset + byte);
      const contents = bits ? undefined : contentsOf(value);
      if (!contents) fail(value.at, 'a global or static variable must start as a constant; assign this in a function');
      for (const [at, item] of contents) data.set(offset + at, item);
    }
  }
  return data;
}

/** As gcc does here, this also knows what const variables hold, and how far apart two parts of an object are. */
export function folded(value: Expression, depth: number = 0): Expression {
  const fold = (part: Expression): Expression => (depth < LIMITS.expressionDepth ? folded(part, depth + 1) : part);
  const { type, at } = value;
  switch (value.kind) {
    case 'entity':
      return value.entity.value ?? value;
    case 'convert':
      return convert(fold(value.operand), type);
    case 'negate':
      return unary(at, fold(value.operand));
    case 'conditional': {
      const test = fold(value.test);
      return test.kind === 'constant' ? fold(test.value ? value.yes : value.no) : value;
    }
    case 'binary': {
      const [left, right] = [fold(value.left), fold(value.right)];
      const [a, b] = value.operator === '-' ? [addressConstant(left), addressConstant(right)] : [];
      if (a && a.entity === b?.entity) return constant(a.offset - b.offset, type, at);
      return operation(value.operator, left, right, type, at);
    }
    default:
      return value;
  }
}

function contentsOf(value: Expression): StaticData | undefined {
  if (value.type.kind === 'composite') {
    while (value.kind === 'convert') value = value.operand;
    return value.kind === 'entity' && !value.entity.name ? value.entity.data : undefined;
  }
  const address = addressConstant(value);
  return address && new Map([[0, address]]);
}

function addressConstant(value: Expression): AddressConstant | undefined {
  let offset = 0;
  let wantsValue = true;
  for (let steps = 0; steps < LIMITS.expressionDepth; steps++) {
    if (wantsValue && (sizeOf(value.type) !== 4 || value.type.kind === 'floating')) return undefined;
    if (wantsValue && (value.kind === 'convert' || value.kind === 'address')) {
      wantsValue = value.kind === 'convert';
      value = value.operand;
    } else if (wantsValue && value.kind === 'binary' && (value.operator === '+' || value.operator === '-')) {
      const swapped: boolean = value.operator === '+' && value.left.kind === 'constant';
      const [base, step]: Expression[] = swapped ? [value.right, value.left] : [value.left, value.right];
      if (step.kind !== 'constant') return undefined;
      offset += Number(value.operator === '+' ? step.value : -step.value);
      value = base;
    } else if (!wantsValue && (value.kind === 'member' || value.kind === 'dereference')) {
      if (value.kind === 'member') offset += value.member.offset;
      wantsValue = value.kind === 'dereference';
      value = value.operand;
    } else {
      const known = !wantsValue && value.kind === 'entity' && value.entity.label ? value.entity : undefined;
      return known && { entity: known, offset: offset | 0 };
    }
  }
  return undefined;
}
