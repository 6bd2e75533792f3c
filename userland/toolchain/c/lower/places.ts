// The objects that expressions name: finding, reading, writing and initialising them.

import type { Entity, Expression, InitialValue } from '../check/tree.ts';
import type { Register } from '../ir/ir.ts';
import { isScalar, isSigned, isWide, sizeOf, type BitField, type Type } from '../types/types.ts';
import { readBits, writeBits } from './bit-fields.ts';
import type { Lowering, Value } from './context.ts';
import { evaluate } from './expressions.ts';
import { clearMemory, copyMemory, loadWords, storeWords } from './memory.ts';

/** The address of a bit-field is that of its struct. */
export type Place = { readonly type: Type } & (
  { readonly registers: Value } | { readonly address: Register; readonly bits?: BitField }
);

export function addressOf(place: Place): Register {
  if ('registers' in place) throw new Error('a variable whose address is taken was put in a register');
  return place.address;
}

export function placeOfEntity(lowering: Lowering, entity: Entity): Place {
  const { type, label } = entity;
  if (label) {
    lowering.procedure.references.add(entity);
    return { type, address: lowering.symbolAddress(label) };
  }
  const storage = lowering.storageOf(entity);
  if (storage.kind === 'registers') return { type, registers: storage.registers };
  if (storage.kind === 'indirect') return { type, address: storage.registers[0] };
  const { slot, realignment = 1 } = storage;
  return { type, address: lowering.withConstant('and', lowering.slotAddress(slot, realignment - 1), -realignment) };
}

export function placeOf(lowering: Lowering, expression: Expression): Place {
  const { type } = expression;
  switch (expression.kind) {
    case 'entity':
      return placeOfEntity(lowering, expression.entity);
    case 'literal':
      return initialise(lowering, expression.entity, expression.values);
    case 'dereference':
      return { type, address: evaluate(lowering, expression.operand)[0] };
    case 'member': {
      const { offset, bits } = expression.member;
      return { type, address: lowering.offset(evaluate(lowering, expression.operand)[0], offset), bits };
    }
    default:
      throw new Error(`a ${expression.kind} expression names no object`);
  }
}

export function read(lowering: Lowering, place: Place): Value {
  // A copy, because the variable may be assigned before the value is used. Most copies are optimised away.
  if ('registers' in place) return place.registers.map((register) => lowering.copy(register));
  const { type, address, bits } = place;
  if (bits) return readBits(lowering, address, bits, type);
  if (type.kind === 'floating') return [lowering.loadFloat(type.size, address)];
  if (!isScalar(type)) return type.kind === 'void' ? [] : [address];
  return isWide(type) ? loadWords(lowering, address, 8) : [lowering.load(sizeOf(type), isSigned(type), address)];
}

/** Returns what the object then holds, without reading it again. */
export function write(lowering: Lowering, place: Place, value: Value): Value {
  const { type } = place;
  if ('registers' in place) lowering.moveValue(place.registers, value);
  else if (place.bits) return writeBits(lowering, place.address, place.bits, type, value);
  else if (type.kind === 'floating') lowering.storeFloat(type.size, place.address, value[0]);
  else if (isScalar(type)) storeWords(lowering, place.address, sizeOf(type), value);
  else copyMemory(lowering, place.address, value[0], sizeOf(type));
  return value;
}

export function initialise(lowering: Lowering, variable: Entity, values: readonly InitialValue[]): Place {
  const place = placeOfEntity(lowering, variable);
  if ('registers' in place) {
    write(lowering, place, evaluate(lowering, values[0].value));
    return place;
  }
  // Clear only what no value covers, so that each byte is written once.
  let covered = 0;
  for (const { offset, value } of values.filter(({ bits }) => !bits).sort((a, b) => a.offset - b.offset)) {
    clearMemory(lowering, place.address, covered, offset);
    covered = Math.max(covered, offset + sizeOf(value.type));
  }
  clearMemory(lowering, place.address, covered, sizeOf(variable.type));
  // A value for a range of elements is worked out once.
  const known = new Map<Expression, Value>();
  for (const { offset, bits, value } of values) {
    const contents = known.get(value) ?? evaluate(lowering, value);
    if (value.kind !== 'constant') known.set(value, contents);
    write(lowering, { type: value.type, address: lowering.offset(place.address, offset), bits }, contents);
  }
  return place;
}
