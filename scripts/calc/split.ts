// Splits an address into the fields that a page table or a cache takes from it.

import { columns } from '../host/terminal.ts';
import { UserError } from '../host/user-error.ts';
import type { Answer } from './equation.ts';
import { readQuantity } from './quantity.ts';
import type { Flags } from './sums.ts';

const MAX_BITS = 128;

type Field = [name: string, bits: number];

function bitsFor(count: number, what: string): number {
  if (!Number.isInteger(Math.log2(count)) || count < 1)
    throw new UserError(`${what} must be a power of two, not ${count}`);
  return Math.log2(count);
}

function width(text: string, flag: string): number {
  if (!/^\d+$/.test(text.trim()) || +text < 1 || +text > MAX_BITS)
    throw new UserError(`${flag} takes numbers of bits, not "${text}"`);
  return Number(text);
}

/** The name of what is left at the top, and the fields below it. */
function layout({ block, sets, size, ways = '1', pageSize = '4K', levels }: Flags): [rest: string, fields: Field[]] {
  if (block === undefined) {
    if ((sets ?? size) !== undefined) throw new UserError('a cache needs its --block');
    const indexes = (levels?.split(',') ?? []).map((text, index): Field => [
      `index${index + 1}`,
      width(text, '--levels'),
    ]);
    return [
      levels ? 'unused' : 'page',
      [...indexes, ['offset', bitsFor(readQuantity('bytes', pageSize, '--page-size'), '--page-size')]],
    ];
  }
  const blockBytes = readQuantity('bytes', block, '--block');
  if ((sets ?? size) === undefined) throw new UserError('a cache needs its --sets, or its --size and --ways');
  const count = sets
    ? readQuantity('bytes', sets, '--sets')
    : readQuantity('bytes', size!, '--size') / readQuantity('number', ways, '--ways') / blockBytes;
  return [
    'tag',
    [
      ['set', bitsFor(count, 'the number of sets')],
      ['offset', bitsFor(blockBytes, '--block')],
    ],
  ];
}

export function split(text: string, flags: Flags): Answer {
  const digits = text.replace(/[_\s]/g, '');
  if (!/^(0x[\da-f]{1,32}|0b[01]{1,128}|\d{1,39})$/i.test(digits)) {
    throw new UserError(`"${text}" is not an address; write it in decimal, or with 0x or 0b`);
  }
  const address = BigInt(digits);
  const [rest, lower] = layout(flags);
  const used = lower.reduce((sum, [, bits]) => sum + bits, 0);
  const bits = flags.bits ? width(flags.bits, '--bits') : flags.levels ? used : address >> 32n ? 64 : 32;
  if (used > bits) throw new UserError(`the fields take ${used} bits, and an address has only ${bits}`);
  if (address >> BigInt(bits)) throw new UserError(`${text} does not fit in ${bits} bits`);

  let top = bits;
  const fields = [[rest, bits - used] as Field, ...lower]
    .filter(([, size]) => size > 0)
    .map(([name, size]) => {
      top -= size;
      return { name, size, low: top, value: BigInt.asUintN(size, address >> BigInt(top)) };
    });
  const rows = fields.map(({ name, size, low, value }) => [
    name,
    `${low + size - 1}-${low}`,
    value.toString(2).padStart(size, '0'),
    `0x${value.toString(16)}`,
    String(value),
  ]);
  const exact = (value: bigint): number | string => (value <= Number.MAX_SAFE_INTEGER ? Number(value) : String(value));
  return {
    values: Object.fromEntries(fields.map(({ name, value }) => [name, exact(value)])),
    working: columns([['field', 'bits', 'binary', 'hex', 'decimal'], ...rows], 'lrrrr').split('\n'),
  };
}
