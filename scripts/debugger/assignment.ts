// Works out how to give a program's variable or register a new value.

import { floatRegisterNumber, registerNumber } from '../../machine/encoding/registers.ts';
import { bytesOf } from '../../userland/toolchain/debug-info/byte-reader.ts';
import type { CValue } from '../../userland/toolchain/debug-info/values.ts';
import { FIRST_FLOAT_REGISTER } from '../../userland/toolchain/dwarf.ts';
import { hex } from '../common/text.ts';
import { UserError } from '../common/user-error.ts';
import type { Change } from './changes.ts';
import { arithmeticOf, evaluate } from './expression.ts';
import type { Target } from './target.ts';

type Attempt = Change['attempt'];

export const PC = 32;
const WRITABLE = 2;

export function floatBytes(value: number, size: number): Uint8Array {
  return new Uint8Array((size === 4 ? Float32Array : Float64Array).of(value).buffer);
}

export function toRegister(index: number, value: number): Attempt {
  if (index === 0) throw new UserError('Register x0 is always zero.');
  if (index === PC && value % 2 !== 0)
    throw new UserError('The pc must be even, because instructions start at even addresses.');
  return ({ machine }) => (machine.setRegister(index, value), true);
}

/** A single has ones above it. */
export function toFloatRegister(index: number, bytes: Uint8Array): Attempt {
  const words = Int32Array.of(0, -1);
  new Uint8Array(words.buffer).set(bytes);
  return ({ machine }) => (machine.setFloatWords(2 * index, words), true);
}

/** The bytes are stored as the program would store them, so a page may first be brought in, or copied. */
export function toMemory(target: Target, address: number, bytes: Uint8Array): Attempt {
  const { pid } = target.process();
  const barred = [address, address + bytes.length - 1].find(
    (at) => !((target.regionAt(pid, at)?.protection ?? 0) & WRITABLE),
  );
  if (barred !== undefined)
    throw new UserError(`The process may not write to ${hex(barred)}, so the debugger cannot write there either.`);
  return ({ machine }) => bytes.every((byte, index) => machine.storeByte(address + index, byte));
}

function integerOf(value: bigint | number): bigint {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new UserError(`${value} is not an integer.`);
  return typeof value === 'bigint' ? value : BigInt(Math.trunc(value));
}

const wordOf = (value: bigint | number): number => Number(BigInt.asUintN(32, integerOf(value)));

function toNamedRegister(name: string, value: bigint | number): Attempt {
  const [index, float] = [name === 'pc' ? PC : registerNumber(name), floatRegisterNumber(name)];
  if (index !== undefined) return toRegister(index, wordOf(value));
  if (float === undefined) throw new UserError(`There is no register $${name}.`);
  return toFloatRegister(float, floatBytes(Number(value), 8));
}

function toVariable(target: Target, level: number, variable: CValue, value: bigint | number): Attempt {
  const { type, place } = variable;
  if (['array', 'record', 'function', 'void'].includes(type.kind) || type.size > 8)
    throw new UserError('Only a number or a pointer can be set.');
  const number = type.kind === 'boolean' ? BigInt(Number(value) !== 0) : value;
  const bytes =
    type.kind === 'float'
      ? floatBytes(Number(value), type.size)
      : bytesOf(BigInt.asUintN(64, integerOf(number)), type.size);
  if (place.kind === 'memory') {
    if (!variable.address()) throw new UserError('A bit-field cannot be set.');
    return toMemory(target, place.address, bytes);
  }
  if (place.kind !== 'register')
    throw new UserError('The variable cannot be set, because it is not in memory or in one register at this moment.');
  if (level > 0)
    throw new UserError(
      'The variable is in a register that an inner call may have saved. Use "finish" to leave that call first.',
    );
  if (place.register >= FIRST_FLOAT_REGISTER) return toFloatRegister(place.register - FIRST_FLOAT_REGISTER, bytes);
  if (type.kind === 'float') return toRegister(place.register, new DataView(bytes.buffer).getUint32(0, true));
  const narrowed = ('signed' in type && type.signed ? BigInt.asIntN : BigInt.asUintN)(8 * type.size, integerOf(number));
  return toRegister(place.register, wordOf(narrowed));
}

/** Both sides are C, as the call at `level` sees it. */
export function assignmentTo(target: Target, level: number, left: string, right: string): Attempt {
  const value = arithmeticOf(evaluate(right, target, level));
  if (/^\$\w+$/.test(left)) {
    if (level > 0) throw new UserError('Registers can be set only in the innermost call.');
    return toNamedRegister(left.slice(1), value);
  }
  if (/^\*\s*(0x[\da-f]+|\d+)$/i.test(left))
    return toMemory(target, wordOf(BigInt(left.slice(1))), bytesOf(BigInt(wordOf(value)), 4));
  const variable = evaluate(left, target, level);
  if (typeof variable !== 'object')
    throw new UserError(`${left} is not a variable. To set the word at an address, write the address as in *0x15000.`);
  return toVariable(target, level, variable, value);
}
