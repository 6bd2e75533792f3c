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
${columns([...Object.entries(WORKLOADS).flatMap(([name, { summary, parameters }]) => [[`  ${name}`, summary], ...parameterRows(parameters)]), ['  any of them'], ...parameterRows(COMMON_PARAMETERS)])}

Examples:
  pagelab sim --refs "A B C A B D A D B C B" --policy fifo,lru,min --frames 3 --explain
  pagelab sim --workload 80-20 --frames 10-100:10 --plot curves.svg
  pagelab sim --quiz --seed 7 --policy clock`;

export function define(command: Command): void {
  command
    .argument('[FILE]', 'a trace, perhaps gzipped; - or nothing for standard input')
    .addOption(
      new Option('--refs <STRING>', 'the references, such as "A B C:w A"; :w marks a write').conflicts('workload'),
    )
    .option('--workload <NAME[:KEY=VALUE]...>', 'a made-up trace, from the list below')
    .option(
      '--policy <P,Q...>',
      'from the list below, all, or your own ./file.ts (default: fifo,lru,clock,min)',
      readNames,
    )
    .option('--frames <LIST>', 'such as 3,4 or 1-8 or 10-100:10 (default: 3 for a string, else 4-256:x2)', readCounts)
    .addOption(
      new Option('--allocation <NAME>', "how a trace's processes share the frames")
        .choices(ALLOCATIONS)
        .default('global'),
    )
    .option(
      '--page-size <BYTES>',
      'the numbers are addresses (default: 4096 for hexadecimal and binary ones)',
      readSize,
    );
  addTraceFlags(command)
    .option('--steps', 'show memory after each reference (default: for up to 60 references)')
    .option('--no-steps', 'show only the comparison')
    .option('--explain', 'give the reason for each eviction')
    .option('--quiz', 'print a blank exercise, made up from --seed unless references are given')
    .option('--answer', 'print the answer to that exercise')
    .option('--window <LIST>', 'show the working set over these windows, written like --frames', readCounts)
    .option('--plot <FILE.svg>', 'draw the curves')
    .option('--report <FILE>', 'write a page that steps through the table, and draws the curves')
    .option(
      '--tick <N>',
      'references between timer ticks, for nru, aging and wsclock (default: one for each frame)',
      wholeFrom(1),
    )
    .option('--seed <N>', 'for quizzes, workloads and random choices', wholeFrom(0, 2 ** 32 - 1), 1)
    .addOption(
      new Option('--memory-time <TIME>', 'the cost of a reference').argParser(readTime).default(200e-9, '200ns'),
    )
    .addOption(new Option('--fault-time <TIME>', 'the cost of a fault').argParser(readTime).default(8e-3, '8ms'))
    .option('--write-time <TIME>', 'the cost of a write-back (default: that of a fault)', readTime)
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
