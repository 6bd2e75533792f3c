// Every command, with help and completion.

import { columns } from '../../common/text.ts';
import { UserError } from '../../common/user-error.ts';
import { CHANGING } from './changing.ts';
import { choose, type Command } from './command.ts';
import { INFO } from './info.ts';
import { MOVING } from './moving.ts';
import { PAGING } from './paging.ts';
import { PICTURES } from './pictures.ts';
import { PROGRAM } from './program.ts';
import { STACK } from './stack.ts';
import { STOPPING } from './stopping.ts';

const namesOf = ({ name, aliases = [] }: Command): string => [name, ...aliases].join(', ');

function help(name: string): string {
  if (name === '')
    return `${columns(COMMANDS.map((command) => [namesOf(command), command.help]))}\nType "help COMMAND" for examples of one command.`;
  const command = commandNamed(name);
  return [`${namesOf(command)}: ${command.help}`, ...command.examples.map((example) => `  ${example}`)].join('\n');
}

export const COMMANDS: readonly Command[] = [
  ...MOVING,
  ...STOPPING,
  ...PROGRAM,
  ...STACK,
  INFO,
  ...PAGING,
  ...PICTURES,
  ...CHANGING,
  {
    name: 'help',
    aliases: ['h'],
    help: 'List the commands, or explain one command.',
    examples: ['help catch'],
    run: (_, rest) => help(rest),
  },
  {
    name: 'quit',
    aliases: ['q', 'exit'],
    help: 'Leave the debugger.',
    examples: ['quit'],
    run: (debug) => void (debug.hasQuit = true),
  },
];
const NAMES = COMMANDS.map(({ name }) => name);

export function commandNamed(word: string): Command {
  const aliased = COMMANDS.find(({ aliases }) => aliases?.includes(word));
  if (aliased) return aliased;
  if (!NAMES.some((name) => word !== '' && name.startsWith(word)))
    throw new UserError(`There is no command "${word}". Try "help".`);
  return COMMANDS[NAMES.indexOf(choose(word, NAMES, 'a command'))];
}

/** As readline wants it: the candidates, and the part of the line that they would replace. */
export function complete(line: string): [string[], string] {
  const words = line.trimStart().split(/\s+/);
  const command = COMMANDS.find(({ name, aliases }) => name === words[0] || aliases?.includes(words[0]));
  const choices =
    words.length === 1 || command?.name === 'help' ? NAMES : words.length === 2 ? (command?.topics ?? []) : [];
  return [choices.filter((choice) => choice.startsWith(words.at(-1)!)).map((choice) => `${choice} `), words.at(-1)!];
}
