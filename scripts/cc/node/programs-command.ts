// `pagelab programs`: lists the bundled programs, or prints the source of one.

import type { Command } from 'commander';
import { UserError } from '../../common/user-error.ts';
import { bundledPrograms, bundledSource, suggestPrograms } from './bundled.ts';

const WIDTH = 100;

const indented = (text: string): string => text.replace(new RegExp(`(.{1,${WIDTH - 4}})(?: |$)`, 'g'), '    $1\n');

export function define(command: Command): void {
  command.argument('[name]', 'print the source of this program').action((name: string | undefined) => {
    process.stdout.write(name === undefined ? list() : sourceOf(name.replace(/\.c$/, '')));
  });
}

function list(): string {
  const entries = bundledPrograms().map(
    ({ usage, summary, watchFor }) => `${usage}: ${summary}\n${indented(`Watch for: ${watchFor}`)}`,
  );
  return `${entries.join('\n')}\nTo run a program, type 'pagelab run NAME'. To read its source, type 'pagelab programs NAME'.\n`;
}

function sourceOf(name: string): string {
  const source = bundledSource(name);
  if (!source) throw new UserError(`there is no bundled program called ${name}. ${suggestPrograms(name)}`);
  return source.text;
}
