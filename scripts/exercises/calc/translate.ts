// Takes addresses through a page table that the user gives.

import { UserError } from '../../common/user-error.ts';
import { itemsOf } from '../../common/values.ts';
import { numeral, type Radix, unmarked } from '../trace/numerals.ts';
import { exact, radixNote, readNumbers } from './address.ts';
import { widths } from './bits.ts';
import type { Answer } from './equation.ts';
import { type GivenTable, tableInFile, typedTable } from './given-table.ts';
import { readQuantity } from './quantity.ts';

export interface TranslateFlags {
  readonly pageSize?: string;
  readonly table?: string;
  readonly tableFile?: string;
  readonly levels?: string;
  readonly radix?: Radix;
  readonly tableRadix?: Radix;
}

/** The index at each level, from the root down. The root takes all the bits that are left, even too many. */
function indexesOf(page: bigint, levels: readonly number[]): bigint[] {
  return levels.map((bits, level) => {
    const shifted = page >> BigInt(levels.slice(level + 1).reduce((a, b) => a + b, 0));
    return level === 0 ? shifted : BigInt.asUintN(bits, shifted);
  });
}

function tableOf({ table, tableFile, tableRadix }: TranslateFlags, depth: number): GivenTable {
  if (table === undefined && tableFile === undefined)
    throw new UserError('give the page table as --table or --table-file');
  const given = table === undefined ? tableInFile(tableFile!, tableRadix) : typedTable(table, tableRadix);
  const misfit = [...given.frames.keys()].find((key) => key.includes('.') && key.split('.').length !== depth);
  if (misfit)
    throw new UserError(`the page ${misfit} needs --levels with the bits of its ${misfit.split('.').length} indexes`);
  return given;
}

export function translate(args: readonly string[], flags: TranslateFlags): Answer {
  const thousands = args.find((arg) => /^[1-9]\d{0,2}(?:,\d{3})+$/.test(arg));
  if (thousands)
    throw new UserError(`is ${thousands} one address or several? Leave out the commas, or replace them with spaces`);
  const texts = args.flatMap(itemsOf).filter(Boolean);
  const addresses = readNumbers(texts, 'an address', '--radix', flags.radix);
  const pageSize = BigInt(readQuantity('bytes', flags.pageSize ?? '4K', '--page-size'));
  const levels = flags.levels === undefined ? [] : widths(flags.levels, '--levels');
  const table = tableOf(flags, levels.length);

  const working = [...radixNote(texts, addresses.radix, 'The addresses are'), ...table.notes];
  const translations = addresses.values.map((address, at) => {
    const show = (value: bigint): string => numeral(value, unmarked(texts[at], addresses.radix)[1]);
    const [page, offset] = [address / pageSize, address % pageSize];
    const indexes = indexesOf(page, levels);
    if (levels.length > 0 && indexes[0] >> BigInt(levels[0]))
      throw new UserError(`${texts[at]} has more bits than --levels and the offset take`);
    const frame = table.frames.get(table.frames.has(String(page)) ? String(page) : indexes.join('.'));
    const physical = typeof frame === 'bigint' ? frame * pageSize + offset : undefined;

    if (working.length > 0) working.push('');
    working.push(
      `${show(address)} = ${show(page)} × ${show(pageSize)} + ${show(offset)}: page ${show(page)}, offset ${show(offset)}`,
    );
    if (levels.length > 1) working.push(`its indexes, from the root down, are ${indexes.map(show).join(', ')}`);
    if (physical !== undefined) {
      working.push(`page ${show(page)} is in frame ${show(frame!)}`);
      working.push(`physical address = ${show(frame!)} × ${show(pageSize)} + ${show(offset)} = ${show(physical)}`);
    } else {
      working.push(
        `page ${show(page)} ${frame === null ? 'is not in memory' : 'has no entry in the table'}: a page fault`,
      );
    }
    return {
      ...{ address: exact(address), page: exact(page), offset: exact(offset) },
      frame: physical === undefined ? null : exact(frame!),
      physical: physical === undefined ? null : exact(physical),
    };
  });
  return { values: { translations }, working };
}
