// `pagelab sim`: replacement policies on a reference string, a trace or a made-up workload.

import { type Command, Option } from 'commander';
import type { Parameter } from '../../../kernel/replacement/parameters.ts';
import { POLICIES } from '../../../kernel/replacement/registry.ts';
import { columns } from '../../common/text.ts';
import { addTraceFlags } from '../trace/flags.ts';
import { readCounts, readNames, readSize, readTime } from './flag-values.ts';
import { wholeFrom } from '../../common/node/whole-flag.ts';
import { ALLOCATIONS } from './processes.ts';
import { type Flags, simulate } from './simulate.ts';
import { COMMON_PARAMETERS, WORKLOADS } from './workloads.ts';

type Parameters = Readonly<Record<string, Parameter>>;

const parameterRows = (parameters: Parameters = {}): string[][] =>
  Object.entries(parameters).map(([key, { summary, expects }]) => [`    :${key}=`, `${summary}; ${expects}`]);

const moreHelp = (): string => `
Policies, and the page that each evicts:
${columns(POLICIES.flatMap(({ name, alias, summary, parameters }) => [[`  ${name}${alias ? `, ${alias}` : ''}`, summary], ...parameterRows(parameters)]))}

Workloads:
${columns([...Object.entries(WORKLOADS).flatMap(([name, { summary, parameters }]) => [[`  ${name}`, summary], ...parameterRows(parameters)]), ['  every workload'], ...parameterRows(COMMON_PARAMETERS)])}

Examples:
  pagelab sim --refs "A B C A B D A D B C B" --policy fifo,lru,min --frames 3 --explain
  pagelab sim --workload 80-20 --frames 10-100:10 --plot curves.svg
  pagelab sim --quiz --seed 7 --policy clock`;

export function define(command: Command): void {
  command
    .argument('[FILE]', 'a trace, which may be compressed with gzip (default: standard input)')
    .addOption(
      new Option('--refs <STRING>', 'a reference string, such as "A B C:w A", where :w marks a write').conflicts(
        'workload',
      ),
    )
    .option('--workload <NAME[:KEY=VALUE]...>', 'generate a trace with a workload from the list below')
    .option(
      '--policy <P,Q...>',
      'policies from the list below, "all", or your own ./file.ts (default: fifo,lru,clock,min)',
      readNames,
    )
    .option(
      '--frames <LIST>',
      'the numbers of frames, such as 3,4 or 1-8 or 10-100:10 (default: 3 for a string, otherwise 4-256:x2)',
      readCounts,
    )
    .addOption(
      new Option('--allocation <NAME>', "how a trace's processes share the frames")
        .choices(ALLOCATIONS)
        .default('global'),
    )
    .option(
      '--page-size <BYTES>',
      'read the numbers as addresses, with pages of this size (default: 4096 if they are hexadecimal or binary)',
      readSize,
    );
  addTraceFlags(command)
    .option('--steps', 'show memory after each reference (default: for up to 60 references)')
    .option('--no-steps', 'show only the totals for each policy')
    .option('--explain', 'give the reason for each eviction')
    .option('--quiz', 'print an exercise to fill in; without references, --seed chooses them')
    .option('--answer', 'print the answer to the exercise of --quiz')
    .option(
      '--window <LIST>',
      'show the working set for windows of these numbers of references, such as 4 or 10-200:10',
      readCounts,
    )
    .option('--plot <FILE.svg>', 'draw the curves of faults and of the working set')
    .option('--report <FILE>', 'write an HTML report that steps through the table and draws the curves')
    .option(
      '--tick <N>',
      'the number of references between timer ticks, for nru, aging and wsclock (default: the number of frames)',
      wholeFrom(1),
    )
    .option('--seed <N>', 'the seed for quizzes, workloads and random choices', wholeFrom(0, 2 ** 32 - 1), 1)
    .addOption(
      new Option('--memory-time <TIME>', 'the cost of a reference').argParser(readTime).default(200e-9, '200ns'),
    )
    .addOption(new Option('--fault-time <TIME>', 'the cost of a fault').argParser(readTime).default(8e-3, '8ms'))
    .option('--write-time <TIME>', 'the cost of a write-back (default: the cost of a fault)', readTime)
    .addOption(new Option('--json', 'print JSON').conflicts(['csv', 'markdown']))
    .addOption(new Option('--csv', 'print CSV').conflicts('markdown'))
    .option('--markdown', 'print Markdown')
    .addHelpText('after', moreHelp)
    .action(async (file: string | undefined, flags: Flags) => {
      const { output, aside } = await simulate(file, flags, process.stdout.columns || Infinity);
      process.stderr.write(aside);
      process.stdout.write(output);
    });
}
