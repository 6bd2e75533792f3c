// Reads and writes bit-fields, touching as few bytes around them as the machine allows.

import type { Builder } from '../ir/builder.ts';
import type { Register } from '../ir/ir.ts';
import { fitsImmediate, ZERO } from '../ir/machine.ts';
import { isSigned, isWide, type BitField, type Type } from '../types/types.ts';
import { extend, highWord } from './arithmetic.ts';
import type { Value } from './context.ts';

/** Some of a field's bits that lie in one byte, halfword or word of memory, and in one word of the value. */
interface Run {
  readonly offset: number;
  readonly size: number;
  readonly inMemory: number;
  readonly inValue: number;
  readonly width: number;
}

function* runs({ start, width: total, packed }: BitField): Iterable<Run> {
  for (let done = 0; done < total;) {
    const bit = start + done;
    const wanted = Math.min(total - done, 32 - (done % 32));
    // A packed struct may end at any byte, so a wider access could fault.
    const size = packed ? 1 : ([1, 2].find((bytes) => (bit % (8 * bytes)) + wanted <= 8 * bytes) ?? 4);
    const inMemory = bit % (8 * size);
    const width = Math.min(wanted, 8 * size - inMemory);
    yield { offset: (bit - inMemory) / 8, size, inMemory, inValue: done, width };
    done += width;
  }
}

function extract(builder: Builder, word: Register, start: number, width: number): Register {
  if (start === 0 && fitsImmediate(2 ** width - 1)) return builder.withConstant('and', word, 2 ** width - 1);
  return builder.withConstant('srl', builder.withConstant('sll', word, 32 - start - width), 32 - width);
}

/** What a field of this width holds when it is given `value`. */
function truncated(builder: Builder, [low, high]: Value, width: number, type: Type): Value {
  const signed = isSigned(type);
  if (width > 32) return [low, extend(builder, high, width - 32, signed)];
  const word = extend(builder, low, width, signed);
  return isWide(type) ? [word, highWord(builder, word, signed)] : [word];
}

export function readBits(builder: Builder, struct: Register, bits: BitField, type: Type): Value {
  const words = [ZERO, ZERO];
  for (const { offset, size, inMemory, inValue, width } of runs(bits)) {
    const piece = extract(builder, builder.load(size, false, builder.offset(struct, offset)), inMemory, width);
    words[inValue >> 5] = builder.calculate('or', builder.withConstant('sll', piece, inValue), words[inValue >> 5]);
  }
  return isSigned(type) ? truncated(builder, words, bits.width, type) : words.slice(0, isWide(type) ? 2 : 1);
}

export function writeBits(builder: Builder, struct: Register, bits: BitField, type: Type, value: Value): Value {
  for (const { offset, size, inMemory, inValue, width } of runs(bits)) {
    const address = builder.offset(struct, offset);
    let unit = builder.withConstant('sll', extract(builder, value[inValue >> 5], inValue % 32, width), inMemory);
    if (width < 8 * size) {
      const others = builder.withConstant('and', builder.load(size, false, address), ~((2 ** width - 1) << inMemory));
      unit = builder.calculate('or', others, unit);
    }
    builder.store(size, address, unit);
  }
  return truncated(builder, value, bits.width, type);
}
