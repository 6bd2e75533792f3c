// The directives that put data or padding into a section.
import { leb128 } from '../byte-writer.ts';
import { floatBits, parseFloatBits, signBit, type FloatSize } from '../floating.ts';
import { inRange, requireConstant, type Assembly, type Directive } from './assembly.ts';
import type { Cursor } from './cursor.ts';
import { constantOf, evaluate } from './expression.ts';
import { Mistake } from './statements.ts';

const MAX_ALIGNMENT_POWER = 22;
const FIELDS = { 1: 'byte', 2: 'half', 4: 'word', 8: 'quad' } as const;
const NUMBER = /(?:[ep][-+]|[\w.])+/iy;
const NAMED_NUMBERS = new Map([
  ['inf', Infinity],
  ['infinity', Infinity],
  ['nan', NaN],
]);

const integers =
  (size: keyof typeof FIELDS): Directive =>
  (assembly, cursor) =>
    cursor.list(() => {
      const { section } = assembly;
      const { at } = cursor;
      const expression = assembly.expression(cursor);
      const known = constantOf(expression);
      if (known === undefined) {
        if (section.kind === 'zeros') throw new Mistake(`${section.name} can hold only zeros: use .data`, at);
        assembly.fix(FIELDS[size], expression, 'absolute', at);
        section.fill(size, 0);
      } else if (size === 8) {
        for (const part of [known, known >> 32n]) section.integer(Number(BigInt.asIntN(32, part)), 4);
      } else {
        section.integer(inRange(known, -(2 ** (8 * size)), 2 ** (8 * size) - 1, at), size);
      }
    });

const floats =
  (size: FloatSize): Directive =>
  ({ section }, cursor) =>
    cursor.list(() => {
      const { at } = cursor;
      const sign = cursor.match(/[-+]/y) === '-' ? signBit(size) : 0n;
      const text = cursor.match(NUMBER) ?? '';
      const named = NAMED_NUMBERS.get(text.toLowerCase());
      const bits = named === undefined ? parseFloatBits(text, size) : floatBits(named, size);
      if (bits === undefined) {
        cursor.at = at;
        throw cursor.expected('a number such as 1.5, 2e-3 or 0x1.8p3');
      }
      for (let byte = 0; byte < size; byte++) section.integer(Number(((sign | bits) >> BigInt(8 * byte)) & 0xffn), 1);
    });

const strings =
  (terminated: boolean): Directive =>
  ({ section }, cursor) =>
    cursor.list(() => {
      do section.append(cursor.stringBytes());
      while (cursor.next === '"');
      if (terminated) section.integer(0, 1);
    });

const variableLength =
  (signed: boolean): Directive =>
  (assembly, cursor) =>
    cursor.list(() => {
      const { at } = cursor;
      const expression = assembly.expression(cursor);
      const known = constantOf(expression);
      if (known !== undefined) return assembly.section.append(leb128(known, signed));
      const bytes = assembly.deferred((size: number) => leb128(requireConstant(expression, true, at), signed, size));
      assembly.section.stretch({ size: 1, needs: () => bytes(1).length, bytes });
    });

const optionalByte = (assembly: Assembly, cursor: Cursor): number | undefined =>
  cursor.accept(',') && cursor.next !== ',' ? assembly.constant(cursor, -128, 255) & 0xff : undefined;

export function byteAlignment(assembly: Assembly, cursor: Cursor): number {
  const { at } = cursor;
  const alignment = assembly.constant(cursor, 0, 2 ** MAX_ALIGNMENT_POWER) || 1;
  if (alignment & (alignment - 1)) throw new Mistake('an alignment must be a power of two', at);
  return alignment;
}

const align =
  (asPower: boolean): Directive =>
  (assembly, cursor) => {
    const alignment = asPower
      ? 2 ** assembly.constant(cursor, 0, MAX_ALIGNMENT_POWER)
      : byteAlignment(assembly, cursor);
    const value = optionalByte(assembly, cursor);
    assembly.section.align(alignment, value, cursor.accept(',') ? assembly.constant(cursor, 0) : undefined);
  };

const space: Directive = (assembly, cursor) =>
  assembly.section.fill(assembly.constant(cursor, 0, 2 ** 32), optionalByte(assembly, cursor) ?? 0);

const fill: Directive = (assembly, cursor) => {
  const count = assembly.constant(cursor, 0, 2 ** 32);
  const size = cursor.accept(',') ? assembly.constant(cursor, 0, 8) : 1;
  const value = cursor.accept(',') ? assembly.constant(cursor) : 0;
  if (value === 0 || size <= 1) return assembly.section.fill(count * size, value & 0xff);
  const pattern = Array.from({ length: size }, (_, index) => (index < 4 ? value >> (8 * index) : 0));
  for (let done = 0; done < count; done++) assembly.section.append(pattern);
};

const origin: Directive = (assembly, cursor) => {
  const { section } = assembly;
  const { at } = cursor;
  const { plus, minus, constant } = evaluate(assembly.expression(cursor), false) ?? {};
  const here = section.here();
  const base = plus ? plus.position : { section, fixed: 0, stretches: 0 };
  if (constant === undefined || minus || base?.section !== section)
    throw new Mistake('expected an offset in this section', at);
  const value = optionalByte(assembly, cursor) ?? 0;
  const gap = (offset: number): number =>
    base.fixed + section.stretchedBefore[base.stretches] + Number(constant) - offset;
  const checked = assembly.deferred((size: number) => {
    if (size < 0) throw new Mistake('.org cannot move backwards', at);
    return size;
  });
  if (base.stretches === here.stretches) section.fill(checked(base.fixed + Number(constant) - here.fixed), value);
  else
    section.stretch({
      size: 0,
      sizeAt: (offset) => checked(gap(offset)),
      bytes: (size) => new Uint8Array(size).fill(value),
    });
};

/** Keyed by all the names of each directive. */
export const DATA_DIRECTIVES: Record<string, Directive> = {
  '.byte': integers(1),
  '.half .short .hword .2byte': integers(2),
  '.word .long .int .4byte': integers(4),
  '.dword .quad .8byte': integers(8),
  '.float .single': floats(4),
  '.double': floats(8),
  '.ascii': strings(false),
  '.asciz .asciiz .string': strings(true),
  '.uleb128': variableLength(false),
  '.sleb128': variableLength(true),
  '.align .p2align': align(true),
  '.balign': align(false),
  '.zero .space .skip': space,
  '.fill': fill,
  '.org': origin,
};
