// Widths of fields, and the sizes that stand for them.

import { UserError } from '../../common/user-error.ts';
import { itemsOf } from '../../common/values.ts';
import { readQuantity } from './quantity.ts';

const MAX_BITS = 128;

export function bitsFor(count: number, what: string): number {
  const bits = Math.round(Math.log2(count));
  if (2 ** bits !== count || count < 1) throw new UserError(`${what} must be a power of two, not ${count}`);
  return bits;
}

export const bitsOfSize = (text: string, flag: string): number => bitsFor(readQuantity('bytes', text, flag), flag);

export function width(text: string, flag: string): number {
  if (/^\d+$/.test(text.trim()) && +text >= 1 && +text <= MAX_BITS) return Number(text);
  throw new UserError(`${flag} takes numbers of bits, not "${text}"`);
}

export const widths = (list: string, flag: string): number[] => itemsOf(list).map((text) => width(text, flag));
