// The caller's side of a call, and the fetching of unnamed arguments.

import type { Expression, ExpressionOf } from '../check/tree.ts';
import { NONE, type Register } from '../ir/ir.ts';
import { ARGUMENTS, CALL_CLOBBERS, STACK_POINTER } from '../ir/machine.ts';
import { sizeOf, type Type } from '../types/types.ts';
import { goesByAddress, needsEvenWord, offsetOfWord, placeArguments, wordCount } from './abi.ts';
import type { Lowering, Value } from './context.ts';
import { constantWords, evaluate } from './expressions.ts';
import { floatAsWords, floatFromWords } from './floating.ts';
import { copyMemory, loadWords, storeWords } from './memory.ts';
import { read, write, type Place } from './places.ts';

/** The words that carry a value to or from a function. */
export function asWords(lowering: Lowering, expression: Expression): Value {
  const { type } = expression;
  if (expression.kind === 'constant') return constantWords(lowering, expression.value, type);
  const value = evaluate(lowering, expression);
  if (type.kind === 'floating') return floatAsWords(lowering, value[0], type);
  if (type.kind !== 'composite') return value;
  if (!goesByAddress(type)) return loadWords(lowering, value[0], sizeOf(type));
  const copy = lowering.temporary(type);
  copyMemory(lowering, copy, value[0], sizeOf(type));
  return [copy];
}

export const scalarFromWords = (lowering: Lowering, words: Value, type: Type): Value =>
  type.kind === 'floating' ? [floatFromWords(lowering, words, type)] : words;

export function lowerCall(lowering: Lowering, { callee, signature, args, type }: ExpressionOf<'call'>): Value {
  const { procedure } = lowering;
  const named = callee.kind === 'address' && callee.operand.kind === 'entity' ? callee.operand.entity : undefined;
  const inputs = named ? [] : [...evaluate(lowering, callee)];
  const words = args.map((argument) => asWords(lowering, argument));
  const returned = type.kind === 'composite' ? lowering.temporary(type) : NONE;

  const types = args.map((argument) => argument.type);
  const { places, next } = placeArguments(types, signature.parameters?.length ?? args.length, type);
  procedure.outgoingBytes = Math.max(procedure.outgoingBytes, offsetOfWord(next));
  const inRegisters: [Register, Register][] = goesByAddress(type) ? [[ARGUMENTS[0], returned]] : [];
  const allWords = words.flat();
  places.flat().forEach((place, index) => {
    if ('register' in place) inRegisters.push([place.register, allWords[index]]);
    else lowering.store(4, lowering.offset(STACK_POINTER, place.offset), allWords[index]);
  });
  for (const [register, word] of inRegisters) {
    lowering.move(register, word);
    inputs.push(register);
  }

  if (named) procedure.references.add(named);
  lowering.emit('call', NONE, inputs, { symbol: named?.label, clobbers: CALL_CLOBBERS });
  if (named?.noreturn) lowering.finish('trap');
  if (goesByAddress(type)) return [returned];
  const result = ARGUMENTS.slice(0, wordCount(type)).map((register) => lowering.copy(register));
  if (type.kind !== 'composite') return scalarFromWords(lowering, result, type);
  storeWords(lowering, returned, sizeOf(type), result);
  return [returned];
}

export function nextVariadic(lowering: Lowering, list: Place, type: Type): Value {
  let [address] = read(lowering, list);
  if (needsEvenWord(type)) address = lowering.withConstant('and', lowering.offset(address, 7), -8);
  const value = goesByAddress(type) ? [lowering.load(4, false, address)] : read(lowering, { type, address });
  write(lowering, list, [lowering.offset(address, 4 * wordCount(type))]);
  return value;
}
