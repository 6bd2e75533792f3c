// The `pagelab` command: finds the tool that was asked for, and turns its errors into messages and exit statuses.

import { Command, CommanderError } from 'commander';
import { readFileSync } from 'node:fs';
import { printable } from '../common/text.ts';
import { messageOf, UserError } from '../common/user-error.ts';
import { packagePath } from '../common/node/package-root.ts';
import { standard } from '../common/node/standard-stream.ts';
import { TOOLS } from './tools.ts';

async function main(args: string[]): Promise<void> {
  const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  const pagelab = new Command('pagelab')
    .description(description)
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => standard.stdout.write(text),
      outputError: (text, write) => write(printable(text.replace(/^error:/, 'pagelab:'))),
    });

  // Only the chosen tool is loaded, to keep start-up short.
  const chosen = args[0] === 'help' ? args[1] : args[0];
  for (const { name, summary, load } of TOOLS) {
    const command = pagelab.command(name).description(summary);
    if (name === chosen) (await load()).define(command);
  }
  await pagelab.parseAsync(args, { from: 'user' });
}

function fail(error: unknown, status: number): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : status;
    return;
  }
  const kind = error instanceof UserError ? '' : 'internal error: ';
  process.stderr.write(`pagelab: ${kind}${printable(messageOf(error))}\n`);
  if (process.env.PAGELAB_STACK) console.error(error);
  process.exitCode = status;
}

const LONG_RUN_MS = 200;

/** Left to itself, V8 lets garbage grow to several times what is live. Changing a flag slows start-up, so it waits. */
function keepHeapSmall(): void {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString('--heap-growing-percent=10');
  setFlagsFromString('--semi-space-growth-factor=1');
}

const args = process.argv.slice(2);
const errorStatus = TOOLS.find(({ name }) => name === args[0])?.errorStatus ?? 2;
const KILLED_BY_SIGPIPE = 141;

/** A reader that has seen enough, such as `head`, is no error. */
function onOutputError(error: NodeJS.ErrnoException): void {
  if (error.code !== 'EPIPE') fail(new UserError(`cannot write the output: ${error.message}`), errorStatus);
  process.exit(process.exitCode ?? KILLED_BY_SIGPIPE);
}

standard.stdout.onOpen = (stream) => stream.on('error', onOutputError);
// The other tools write to Node's stream themselves.
if (args[0] !== 'run') standard.stdout.open();
// With all work done and all output written, Node need not take its heap apart.
process.once('beforeExit', () => process.exit());
// V8 would not take bytecode back that the launcher's rehearsal had kept under other flags.
if (!process.env.PAGELAB_REHEARSAL) setTimeout(keepHeapSmall, LONG_RUN_MS).unref();
main(args).catch((error: unknown) => fail(error, errorStatus));
