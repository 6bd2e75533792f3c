// `pagelab calc`: the lectures' sums, with their working.

import { type Command, Option } from 'commander';
import { type Answer, solve } from './equation.ts';
import { readQuantity } from './quantity.ts';
import { split } from './split.ts';
import { averageAccessTime, colours, cyclesPerInstruction, effectiveAccessTime, type Flags } from './sums.ts';

const JSON_VERSION = 1;

function print({ values, working }: Answer, json: unknown): void {
  process.stdout.write(
    `${json ? JSON.stringify({ version: JSON_VERSION, ...values, working }, null, 2) : working.join('\n')}\n`,
  );
}

/** The number of colours does not depend on the block, but the lectures get there by way of the sets. */
function withSets(answer: Answer, block: string | undefined): Answer {
  const { size, ways, pageSize, colours } = answer.values as Record<string, number>;
  const fewer = colours < 1 ? ['A way is smaller than a page, so there is 1 colour and there are no synonyms.'] : [];
  const values = { ...answer.values, colours: Math.max(1, colours) };
  if (block === undefined) return { values, working: [...answer.working, ...fewer] };
  const bytes = readQuantity('bytes', block, '--block');
  const sets = size / ways / bytes;
  return {
    values: { ...values, sets },
    working: [`The cache has ${sets} sets, and a page covers ${pageSize / bytes} blocks.`, ...answer.working, ...fewer],
  };
}

export function define(calc: Command): void {
  const sum = (name: string, description: string, example: string): Command =>
    calc
      .command(name)
      .description(description)
      .option('--json', 'print JSON, with times in seconds')
      .addHelpText('after', `\nExample: pagelab calc ${name} ${example}`);
  calc.addHelpText('after', '\nLeave out one quantity, or give it as ?, and it is solved for.');

  sum('eat', 'effective access time under demand paging', '--memory 200ns --fault 8ms --rate 1/1000')
    .option('--memory <TIME>', 'an access that does not fault')
    .option('--fault <TIME>', 'a fault; with --dirty, one whose victim is clean')
    .option('--rate <SHARE>', 'the accesses that fault')
    .option('--dirty <SHARE>', 'the victims that are dirty')
    .option('--dirty-fault <TIME>', 'a fault whose victim is dirty')
    .option('--target <TIME>', 'the effective access time')
    .addOption(new Option('--slowdown <SHARE>', 'the target, as so much slower than --memory').conflicts('target'))
    .action((flags: Flags) => print(solve(effectiveAccessTime(flags)), flags.json));

  sum('amat', 'average memory access time over levels of cache', '--level 1:5% --level 10:20% --memory 100')
    .option(
      '--level <HIT:MISS>',
      'a hit time and a local miss rate; repeat it for each level',
      (level, levels: string[] = []) => [...levels, level],
    )
    .option('--memory <TIME>', 'an access to memory; times have units, or are all cycles')
    .option('--target <TIME>', 'the average')
    .action((flags: Flags & { level?: string[] }) =>
      print(solve(averageAccessTime(flags.level ?? [], flags)), flags.json),
    );

  sum(
    'cpi',
    'cycles per instruction with memory stalls',
    '--base 1.1 --data 30% --data-miss 10% --fetch-miss 1% --penalty 50',
  )
    .option('--base <CYCLES>', 'the CPI with no misses')
    .option('--data <SHARE>', 'the instructions that load or store')
    .option('--data-miss <SHARE>', 'those of them that miss')
    .option('--fetch-miss <SHARE>', 'the fetches that miss')
    .option('--penalty <CYCLES>', 'the cost of a miss')
    .option('--target <CYCLES>', 'the CPI')
    .action((flags: Flags) => print(solve(cyclesPerInstruction(flags)), flags.json));

  sum('colours', 'the page colours of a cache', '--size 1M --ways 16 --block 64 --page-size 8K')
    .alias('colors')
    .option('--size <BYTES>', "the cache's size")
    .option('--ways <N>', 'its associativity')
    .option('--block <BYTES>', 'its block, to show the sets too')
    .option('--page-size <BYTES>', 'the size of a page')
    .option('--target <N>', 'the number of colours')
    .action((flags: Flags) => print(withSets(solve(colours(flags)), flags.block), flags.json));

  sum('split', 'the fields of an address', '0x00403004 --levels 10,10')
    .argument('<ADDRESS>')
    .option('--bits <N>', 'the width of an address (default: 32, or what the fields or the address need)')
    .option('--page-size <BYTES>', 'for a page table (default: 4K)')
    .option('--levels <BITS,BITS>', 'the index of each of its levels, from the root down')
    .addOption(new Option('--block <BYTES>', 'for a cache').conflicts(['levels', 'pageSize']))
    .option('--sets <N>', 'its sets')
    .addOption(new Option('--size <BYTES>', 'or its size').conflicts('sets'))
    .option('--ways <N>', 'and its associativity (default: 1)')
    .action((address: string, flags: Flags) => print(split(address, flags), flags.json));
}
