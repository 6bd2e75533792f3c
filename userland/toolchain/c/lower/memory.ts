// Copies and clears blocks of memory, and moves small structs in and out of registers.

import type { Builder } from '../ir/builder.ts';
import { NONE, type Register } from '../ir/ir.ts';
import { ARGUMENTS, CALL_CLOBBERS, ZERO } from '../ir/machine.ts';

const MOST_INLINE_ACCESSES = 16;

/** Calls a function of the C library with plain words. */
export function callHelper(builder: Builder, symbol: string, words: readonly Register[], results = 0): Register[] {
  words.forEach((word, index) => builder.move(ARGUMENTS[index], word));
  builder.emit('call', NONE, ARGUMENTS.slice(0, words.length), { symbol, clobbers: CALL_CLOBBERS });
  return ARGUMENTS.slice(0, results).map((register) => builder.copy(register));
}

/** Covers the bytes from `start` to `end` with the widest accesses that stay inside them. */
function* pieces(start: number, end: number): Iterable<[offset: number, size: number]> {
  for (let offset = start, size; offset < end; offset += size) {
    size = offset % 4 === 0 && end - offset >= 4 ? 4 : offset % 2 === 0 && end - offset >= 2 ? 2 : 1;
    yield [offset, size];
  }
}

export function copyMemory(builder: Builder, to: Register, from: Register, bytes: number): void {
  if (bytes > 4 * MOST_INLINE_ACCESSES) return void callHelper(builder, 'memcpy', [to, from, builder.constant(bytes)]);
  for (const [offset, size] of pieces(0, bytes))
    builder.store(size, builder.offset(to, offset), builder.load(size, false, builder.offset(from, offset)));
}

export function clearMemory(builder: Builder, base: Register, start: number, end: number): void {
  if (end - start > 4 * MOST_INLINE_ACCESSES)
    return void callHelper(builder, 'memset', [builder.offset(base, start), ZERO, builder.constant(end - start)]);
  for (const [offset, size] of pieces(start, end)) builder.store(size, builder.offset(base, offset), ZERO);
}

export function loadWords(builder: Builder, address: Register, bytes: number): Register[] {
  const words: Register[] = [];
  for (const [offset, size] of pieces(0, bytes)) {
    const piece = builder.withConstant('sll', builder.load(size, false, builder.offset(address, offset)), 8 * offset);
    words[offset >> 2] = builder.calculate('or', piece, words[offset >> 2] ?? ZERO);
  }
  return words;
}

export function storeWords(builder: Builder, address: Register, bytes: number, words: readonly Register[]): void {
  for (const [offset, size] of pieces(0, bytes))
    builder.store(size, builder.offset(address, offset), builder.withConstant('srl', words[offset >> 2], 8 * offset));
}
