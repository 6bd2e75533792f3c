// Reads the value of a flag that takes a whole number.

import { InvalidArgumentError } from 'commander';

export const LARGEST_WHOLE = 1_000_000_000;

export const wholeFrom =
  (least: number, most: number = LARGEST_WHOLE) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}, not "${text}".`);
  };
