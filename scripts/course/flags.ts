// Options that `lab` and `grade` share.

import { InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../common/user-error.ts';
import { whole } from '../common/values.ts';
import { DEFAULT_TIMEOUT } from './runner/grade.ts';

export function wholeOption(flags: string, help: string, least: number, most: number): Option {
  return new Option(flags, help).argParser((text) => {
    try {
      return whole(least, most)(text);
    } catch (error) {
      throw new InvalidArgumentError(`It ${messageOf(error)}.`);
    }
  });
}

export const seedOption = (help: string): Option => wholeOption('--seed <N>', help, 0, Number.MAX_SAFE_INTEGER);

export const timeoutOption = (): Option =>
  wholeOption('--timeout <SECONDS>', 'real time for each test, as a backstop', 1, 86_400).default(DEFAULT_TIMEOUT);

export const editionOption = (): Option =>
  new Option('--edition <NAME>', "use the kernel of an earlier release, such as 0.2.0 (default: the lab's own)");
