// The flags that settle how a trace is read. Every command that reads traces has them, as the reader's errors name them.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { FORMAT_NAMES } from './detect.ts';

function readRadix(text: string): number {
  if (text === '10' || text === '16') return Number(text);
  throw new InvalidArgumentError('It must be 10 or 16.');
}

/** The command's options then hold a `FormatOptions`. */
export function addTraceFlags(command: Command): Command {
  return command
    .addOption(new Option('--format <NAME>', "the trace's format (default: detected)").choices(FORMAT_NAMES))
    .addOption(new Option('--column <NAME>', "a spreadsheet's column, by header or by number").conflicts('format'))
    .option('--radix <10|16>', 'how to read numbers without 0x (default: detected)', readRadix);
}
