// The flags that settle how a trace is read. Every command that reads traces has them, as the reader's errors name them.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { itemsOf } from '../../common/values.ts';
import { FORMAT_NAMES, type FormatOptions, type Role, ROLES } from './format.ts';
import type { Radix } from './numerals.ts';

const OTHER_NAMES = new Map<string, Role>([
  ['addr', 'address'],
  ['op', 'access'],
  ['process', 'pid'],
  ...['size', 'time', '-', '_'].map((name) => [name, 'skip'] as const),
]);

export function readRadix(text: string): Radix {
  if (text === '2' || text === '10' || text === '16') return Number(text) as Radix;
  throw new InvalidArgumentError('The base must be 2, 10 or 16.');
}

function readRoles(text: string): Role[] {
  const roles = itemsOf(text.toLowerCase()).map((name) => {
    const role = OTHER_NAMES.get(name) ?? ROLES.find((role) => role === name);
    if (!role) throw new InvalidArgumentError(`There is no field "${name}"; there are ${ROLES.join(', ')}.`);
    return role;
  });
  const twice = roles.find((role, index) => role !== 'skip' && roles.indexOf(role) < index);
  if (twice) throw new InvalidArgumentError(`The field ${twice} is named twice.`);
  if (roles.includes('page') === roles.includes('address'))
    throw new InvalidArgumentError('Exactly one field must be page or address.');
  if (roles.includes('count') && !roles.includes('page'))
    throw new InvalidArgumentError('Only a page can have a count.');
  if (roles.slice(0, -1).includes('rest')) throw new InvalidArgumentError('Nothing can follow rest.');
  return roles;
}

function readLines(text: string): FormatOptions['lines'] {
  const [, from, to = from] = /^(\d+)(?:-(\d*))?$/.exec(text) ?? [];
  const [first, last] = [Number(from), to === '' ? Infinity : Number(to)];
  if (first >= 1 && first <= last) return [first, last];
  throw new InvalidArgumentError('Expected lines such as 2, 2-100 or 2-.');
}

/** The command's options then hold a `FormatOptions`. */
export function addTraceFlags(command: Command): Command {
  return command
    .addOption(new Option('--format <NAME>', "the trace's format (default: detected)").choices(FORMAT_NAMES))
    .addOption(
      new Option(
        '--fields <NAME,NAME>',
        `name each field of a line, for any other format; the names are ${ROLES.join(', ')}`,
      )
        .argParser(readRoles)
        .conflicts(['format', 'column']),
    )
    .addOption(
      new Option(
        '--column <NAME>',
        "the spreadsheet's column that holds the references, by its heading or its number",
      ).conflicts('format'),
    )
    .option('--radix <2|10|16>', 'the base of numbers that have no 0x or 0b (default: detected)', readRadix)
    .option('--lines <FIRST-LAST>', 'read only these lines, such as 2- or 1-1000', readLines);
}
