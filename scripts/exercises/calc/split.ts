// Splits an address into the fields that a page table or a cache takes from it.

import { columns } from '../../common/text.ts';
import { UserError } from '../../common/user-error.ts';
import type { Radix } from '../trace/numerals.ts';
import { exact, radixNote, readNumbers } from './address.ts';
import { bitsFor, bitsOfSize, width, widths } from './bits.ts';
import type { Answer } from './equation.ts';
import { readQuantity } from './quantity.ts';
import type { Flags } from './sums.ts';

type Field = [name: string, bits: number];

/** The name of what is left at the top, and the fields below it. */
function layout({ block, sets, size, ways = '1', pageSize = '4K', levels }: Flags): [rest: string, fields: Field[]] {
  if (block === undefined) {
    if ((sets ?? size) !== undefined) throw new UserError('a cache needs its --block');
    const indexes = (levels ? widths(levels, '--levels') : []).map((bits, index): Field => [`index${index + 1}`, bits]);
    return [levels ? 'unused' : 'page', [...indexes, ['offset', bitsOfSize(pageSize, '--page-size')]]];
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

export function split(text: string, flags: Flags, givenRadix?: Radix): Answer {
  const {
    values: [address],
    radix,
  } = readNumbers([text], 'an address', '--radix', givenRadix);
  const [rest, lower] = layout(flags);
  const used = lower.reduce((sum, [, bits]) => sum + bits, 0);
  const bits = flags.bits ? width(flags.bits, '--bits') : flags.levels ? used : address >> 32n ? 64 : 32;
  if (used > bits) throw new UserError(`the fields take ${used} bits, but an address has only ${bits}`);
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
  return {
    values: Object.fromEntries(fields.map(({ name, value }) => [name, exact(value)])),
    working: [
      ...radixNote([text], radix, `${text} is`),
      ...columns([['field', 'bits', 'binary', 'hex', 'decimal'], ...rows], 'lrrrr').split('\n'),
    ],
  };
}
