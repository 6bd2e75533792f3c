// `pagelab calc`: the lectures' sums, with their working.

import { type Command, Option } from 'commander';
import { printable } from '../../common/text.ts';
import { readRadix } from '../trace/flags.ts';
import type { Radix } from '../trace/numerals.ts';
import { type Answer, solve } from './equation.ts';
import { pageTable } from './page-table.ts';
import { readQuantity } from './quantity.ts';
import { split } from './split.ts';
import { averageAccessTime, colours, cyclesPerInstruction, effectiveAccessTime, type Flags } from './sums.ts';
import { translate, type TranslateFlags } from './translate.ts';

const JSON_VERSION = 1;
const RADIX_HELP = 'how to read an address without 0x or 0b (default: detected)';

function print({ values, working }: Answer, json: unknown): void {
  process.stdout.write(
    `${json ? JSON.stringify({ version: JSON_VERSION, ...values, working }, null, 2) : printable(working.join('\n'))}\n`,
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

  sum('eat', 'effective access time with a TLB, demand paging, or both', '--memory 200ns --fault 8ms --rate 1/1000')
    .option('--memory <TIME>', 'one access to memory')
    .option('--tlb <TIME>', 'a look in the TLB (default: 0)')
    .option('--hit <SHARE>', 'the accesses that hit in the TLB')
    .option('--levels <N>', 'of the page table, each an access to memory on a miss (default: 1 with a TLB)')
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
    .option('--radix <2|10|16>', RADIX_HELP, readRadix)
    .action((address: string, flags: Flags & { radix?: Radix }) =>
      print(split(address, flags, flags.radix), flags.json),
    );

  sum('table', 'the levels and sizes of a page table', '--bits 48 --page-size 4K --entry 8')
    .option('--bits <N>', 'the width of a virtual address (default: 32)')
    .option('--page-size <BYTES>', 'the size of a page (default: 4K)')
    .option('--entry <BYTES>', 'the size of an entry (default: 4)')
    .option(
      '--levels <N|BITS,BITS>',
      'how many, or the index of each (default: enough for each table to fit in a page)',
    )
    .option('--used <BYTES>', 'also give the size for a process that maps this much, from address 0')
    .option('--physical <BYTES>', 'the size of memory, for the width of a frame number and an inverted table')
    .action((flags: Flags) => print(pageTable(flags), flags.json));

  sum('translate', 'addresses through a page table that you give', '20 4100 8300 --table 2,1,-,0')
    .argument('<ADDRESS...>')
    .option('--table <FRAME,FRAME>', 'the frame of each page in turn, or - for none; or pairs such as 0:5,7:2')
    .addOption(
      new Option('--table-file <FILE>', 'or a file with columns page, frame and perhaps valid').conflicts('table'),
    )
    .option('--page-size <BYTES>', 'the size of a page (default: 4K)')
    .option('--levels <BITS,BITS>', 'the index of each level; then a page may be given by its indexes, as in 1.3:7')
    .option('--radix <2|10|16>', RADIX_HELP, readRadix)
    .option('--table-radix <2|10|16>', 'the same for the numbers in the table', readRadix)
    .action((addresses: string[], flags: TranslateFlags & { json?: boolean }) =>
      print(translate(addresses, flags), flags.json),
    );
}
