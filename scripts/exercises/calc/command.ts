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
const RADIX_HELP = 'the base of an address that has no 0x or 0b (default: detected)';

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
  calc.addHelpText(
    'after',
    '\nLeave out one quantity, or give it as ?, and calc solves for that quantity.\nA SHARE can be written as 0.001, 10% or 1/1000.',
  );

  sum(
    'eat',
    'calculate the effective access time with a TLB, demand paging, or both',
    '--memory 200ns --fault 8ms --rate 1/1000',
  )
    .option('--memory <TIME>', 'the time of one access to memory')
    .option('--tlb <TIME>', 'the time of one search of the TLB (default: 0)')
    .option('--hit <SHARE>', 'the share of accesses that hit in the TLB')
    .option(
      '--levels <N>',
      'the levels of the page table; a TLB miss reads memory once for each level (default: 1 with a TLB)',
    )
    .option('--fault <TIME>', 'the time of a fault; with --dirty, of a fault whose victim is clean')
    .option('--rate <SHARE>', 'the share of accesses that fault')
    .option('--dirty <SHARE>', 'the share of victims that are dirty')
    .option('--dirty-fault <TIME>', 'the time of a fault whose victim is dirty')
    .option('--target <TIME>', 'the effective access time')
    .addOption(
      new Option('--slowdown <SHARE>', 'how much longer than --memory the effective access time is').conflicts(
        'target',
      ),
    )
    .action((flags: Flags) => print(solve(effectiveAccessTime(flags)), flags.json));

  sum(
    'amat',
    'calculate the average memory access time with levels of cache',
    '--level 1:5% --level 10:20% --memory 100',
  )
    .option(
      '--level <HIT:MISS>',
      "one level's hit time and local miss rate; repeat the option for each level",
      (level, levels: string[] = []) => [...levels, level],
    )
    .option('--memory <TIME>', 'the time of an access to memory; give every time a unit, or give them all in cycles')
    .option('--target <TIME>', 'the average memory access time')
    .action((flags: Flags & { level?: string[] }) =>
      print(solve(averageAccessTime(flags.level ?? [], flags)), flags.json),
    );

  sum(
    'cpi',
    'calculate the cycles per instruction (CPI) with memory stalls',
    '--base 1.1 --data 30% --data-miss 10% --fetch-miss 1% --penalty 50',
  )
    .option('--base <CYCLES>', 'the CPI with no misses')
    .option('--data <SHARE>', 'the share of instructions that load or store')
    .option('--data-miss <SHARE>', 'the share of loads and stores that miss')
    .option('--fetch-miss <SHARE>', 'the share of instruction fetches that miss')
    .option('--penalty <CYCLES>', 'the cost of a miss')
    .option('--target <CYCLES>', 'the CPI with misses')
    .action((flags: Flags) => print(solve(cyclesPerInstruction(flags)), flags.json));

  sum('colours', 'calculate the number of page colours of a cache', '--size 1M --ways 16 --block 64 --page-size 8K')
    .alias('colors')
    .option('--size <BYTES>', "the cache's size")
    .option('--ways <N>', 'the number of blocks in a set')
    .option('--block <BYTES>', 'the size of a block; with this, the number of sets is shown too')
    .option('--page-size <BYTES>', 'the size of a page')
    .option('--target <N>', 'the number of colours')
    .action((flags: Flags) => print(withSets(solve(colours(flags)), flags.block), flags.json));

  sum('split', 'split an address into its fields, for a page table or a cache', '0x00403004 --levels 10,10')
    .argument('<ADDRESS>')
    .option('--bits <N>', 'the width of an address (default: 32, or what the fields or the address need)')
    .option('--page-size <BYTES>', 'for a page table: the size of a page (default: 4K)')
    .option('--levels <BITS,BITS>', "for a page table: the bits of each level's index, from the root down")
    .addOption(new Option('--block <BYTES>', 'for a cache: the size of a block').conflicts(['levels', 'pageSize']))
    .option('--sets <N>', 'for a cache: the number of sets')
    .addOption(new Option('--size <BYTES>', 'for a cache: its size, in place of --sets').conflicts('sets'))
    .option('--ways <N>', 'for a cache with --size: the number of blocks in a set (default: 1)')
    .option('--radix <2|10|16>', RADIX_HELP, readRadix)
    .action((address: string, flags: Flags & { radix?: Radix }) =>
      print(split(address, flags, flags.radix), flags.json),
    );

  sum('table', 'calculate the levels and the size of a page table', '--bits 48 --page-size 4K --entry 8')
    .option('--bits <N>', 'the width of a virtual address (default: 32)')
    .option('--page-size <BYTES>', 'the size of a page (default: 4K)')
    .option('--entry <BYTES>', 'the size of an entry (default: 4)')
    .option(
      '--levels <N|BITS,BITS>',
      "the number of levels, or the bits of each level's index (default: enough for each table to fit in a page)",
    )
    .option('--used <BYTES>', 'also give the size for a process that maps this much, from address 0')
    .option(
      '--physical <BYTES>',
      'the size of physical memory; with this, the width of a frame number and an inverted table are shown too',
    )
    .action((flags: Flags) => print(pageTable(flags), flags.json));

  sum('translate', 'translate addresses with a page table that you give', '20 4100 8300 --table 2,1,-,0')
    .argument('<ADDRESS...>')
    .option(
      '--table <FRAME,FRAME>',
      'the frame of each page in order, with - for no frame; or PAGE:FRAME pairs, such as 0:5,7:2',
    )
    .addOption(
      new Option(
        '--table-file <FILE>',
        'read the table from a file with the columns page, frame and (optionally) valid',
      ).conflicts('table'),
    )
    .option('--page-size <BYTES>', 'the size of a page (default: 4K)')
    .option(
      '--levels <BITS,BITS>',
      "the bits of each level's index; the table may then name a page by its indexes, as in 1.3:7",
    )
    .option('--radix <2|10|16>', RADIX_HELP, readRadix)
    .option('--table-radix <2|10|16>', 'the base of the numbers in the table', readRadix)
    .action((addresses: string[], flags: TranslateFlags & { json?: boolean }) =>
      print(translate(addresses, flags), flags.json),
    );
}
