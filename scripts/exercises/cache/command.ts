// `pagelab cache`: the CPU's caches, on a trace.

import { type Command, Option } from 'commander';
import type { CacheOptions } from '../../../machine/cache/options.ts';
import { parseCacheSpec } from '../../../machine/cache/spec.ts';
import { columns, grouped, printable } from '../../common/text.ts';
import { messageOf, UserError } from '../../common/user-error.ts';
import { cacheLevels } from '../../common/values.ts';
import { readSize } from '../sim/flag-values.ts';
import { wholeFrom } from '../../common/node/whole-flag.ts';
import { addTraceFlags } from '../trace/flags.ts';
import type { FormatOptions } from '../trace/format.ts';
import { ignoredNote, openTrace } from '../trace/trace.ts';
import { replay } from './replay.ts';

interface Flags extends FormatOptions {
  readonly sets?: number;
  readonly ways: number;
  readonly block: number;
  readonly policy: string;
  readonly cache?: string;
  readonly dataOnly?: boolean;
  readonly seed: number;
  readonly json?: boolean;
}

const JSON_VERSION = 1;
const COUNTS = ['hits', 'misses', 'compulsory', 'capacity', 'conflict', 'evictions', 'writeBacks'] as const;

export function define(command: Command): void {
  addTraceFlags(command)
    .argument('<FILE>', 'a trace of addresses, which may be compressed with gzip, or - for standard input')
    .option('--sets <N>', 'the number of sets, a power of two; with 1 the cache is fully associative', wholeFrom(1))
    .option('--ways <N>', 'the number of blocks in a set; with 1 the cache is direct-mapped', wholeFrom(1), 1)
    .option('--block <BYTES>', 'the size of a block, a power of two', readSize, 64)
    .addOption(
      new Option('--policy <NAME>', 'which block of a set is replaced')
        .choices(['lru', 'fifo', 'random'])
        .default('lru'),
    )
    .addOption(
      new Option(
        '--cache <SPEC>',
        'describe one or more levels in place of --sets, such as 32k:ways=2:split,256k:ways=8',
      )
        .argParser(cacheLevels)
        .conflicts(['sets', 'ways', 'block', 'policy']),
    )
    .option('--data-only', 'leave out instruction fetches')
    .option('--seed <N>', 'the seed for random replacement', wholeFrom(0, 2 ** 32 - 1), 1)
    .option('--json', 'print JSON')
    .addHelpText('after', '\nExample: pagelab cache run.trace --sets 64 --ways 2 --block 32')
    .action(run);
}

function optionsOf({ cache, sets, ways, block, policy }: Flags): CacheOptions {
  if (cache === undefined && sets === undefined)
    throw new UserError('give the cache as --sets, --ways and --block, or as --cache');
  try {
    // A trace has no TLB to wait for.
    const options = parseCacheSpec(cache ?? `${sets! * ways * block}:ways=${ways}:block=${block}:policy=${policy}`);
    return { ...options, tlbCycles: 0 };
  } catch (error) {
    throw new UserError(`no such cache: ${messageOf(error)}`, { cause: error });
  }
}

async function run(path: string, flags: Flags): Promise<void> {
  const options = optionsOf(flags);
  const trace = await openTrace(path, { ...flags, addresses: true, assumesOneProcess: true });
  const { accesses, amat, levels } = await replay(trace, options, flags.dataOnly ?? false, flags.seed);
  if (flags.json) {
    const first = levels.filter(({ name }) => name.startsWith('L1'));
    const totals = Object.fromEntries(COUNTS.map((key) => [key, first.reduce((sum, level) => sum + level[key], 0)]));
    process.stdout.write(
      `${JSON.stringify({ version: JSON_VERSION, accesses, ...totals, amat, levels, ignored: trace.ignored() }, null, 2)}\n`,
    );
    return;
  }
  const rows = levels.map((level) => [
    level.name,
    ...COUNTS.map((key) => grouped(level[key])),
    `${((100 * level.misses) / Math.max(1, level.hits + level.misses)).toFixed(2)}%`,
  ]);
  const table = columns([['cache', ...COUNTS.slice(0, -1), 'write-backs', 'miss rate'], ...rows], 'lrrrrrrrr');
  const heading = [`${trace.name}: ${trace.description}; ${grouped(accesses)} accesses`, ...ignoredNote(trace)];
  process.stdout.write(`${printable(heading.join('\n'))}\n\n${table}\n\nAMAT ${amat.toFixed(2)} cycles\n`);
}
