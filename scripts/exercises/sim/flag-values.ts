// Reads the values of `pagelab sim`'s flags.

import { InvalidArgumentError } from 'commander';
import { existsSync } from 'node:fs';
import { quantityIn } from '../calc/quantity.ts';
import { LARGEST_WHOLE, wholeFrom } from '../../common/node/whole-flag.ts';
import { itemsOf } from '../../common/values.ts';

const MOST_VALUES = 100_000;

/** `3,4`, `1-8`, `10-100:10` or `4-1024:x2`, or several of those. The result rises, and has no repeats. */
export function readCountsFrom(least: number, most: number, text: string): number[] {
  const counts = new Set<number>();
  const whole = wholeFrom(least, most);
  for (const item of itemsOf(text)) {
    const [, from = item, to = from, times, by = '1'] = /^(\d+)(?:-|\.\.)(\d+)(?::([x*]?)(\d+))?$/.exec(item) ?? [];
    const [first, last, step] = [whole(from), whole(to), wholeFrom(times ? 2 : 1)(by)];
    if (first > last) throw new InvalidArgumentError(`The range ${item} runs backwards.`);
    for (let count = first; count <= last; count = times ? count * step || 1 : count + step) {
      if (counts.add(count).size > MOST_VALUES) throw new InvalidArgumentError(`That is over ${MOST_VALUES} values.`);
    }
  }
  return [...counts].sort((a, b) => a - b);
}

export const readCounts = (text: string, earlier: readonly number[] = []): number[] =>
  readCountsFrom(1, LARGEST_WHOLE, [...earlier, text].join(','));

/** `100`, `4k`, `2MiB` or `2^12`. */
export function readSize(text: string): number {
  const size = quantityIn('bytes', text);
  if (size >= 1 && size <= 2 ** 32) return size;
  throw new InvalidArgumentError('Expected a size from 1 byte to 4G, such as 100 or 4K.');
}

/** In seconds. */
export function readTime(text: string): number {
  const seconds = quantityIn('time', text);
  if (Number.isFinite(seconds)) return seconds;
  throw new InvalidArgumentError('Expected a time with its unit, such as 200ns or 8ms.');
}

const isPath = (name: string): boolean => existsSync(name.replace(/(?::[^:\\/]*)+$/, ''));

/** The path of a file may hold spaces; otherwise they part names as commas do. */
export const readNames = (text: string, earlier: readonly string[] = []): string[] => [
  ...earlier,
  ...text.split(',').flatMap((name) => (isPath(name.trim()) ? name.trim() : itemsOf(name))),
];
