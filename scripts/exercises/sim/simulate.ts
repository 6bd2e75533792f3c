// Carries out `pagelab sim`: finds the trace and the policies that the flags name, and prints what was asked for.

import type { PolicyFactory } from '../../../kernel/replacement/policy.ts';
import { POLICIES } from '../../../kernel/replacement/registry.ts';
import { grouped, printable } from '../../common/text.ts';
import { UserError } from '../../common/user-error.ts';
import { checkOutputs, OutputFile } from '../../common/node/output-file.ts';
import { loadPolicy } from '../../simulation/node/policy/load.ts';
import type { SimReport } from '../../report/sim-data.ts';
import { type FormatOptions, USUAL_PAGE_SIZE } from '../trace/format.ts';
import { ignoredNote, openTrace, type Trace, typedTrace } from '../trace/trace.ts';
import { checkPlotPath } from './chart.ts';
import { plot } from './plot.ts';
import { processSheets } from './process-sheet.ts';
import type { Allocation } from './processes.ts';
import { quizString } from './quiz.ts';
import { comparisonSheet, recordsOf, resultRecords, workingSetSheet, workingSetStepSheet } from './result-sheets.ts';
import type { Times } from './results.ts';
import { asCsv } from '../../common/node/csv.ts';
import { asMarkdown, asText, type Sheet } from './sheet.ts';
import { stepRecords, stepSheets } from './step-sheets.ts';
import { type Study, study } from './study.ts';
import { workloadTrace } from './workloads.ts';

export interface Flags extends FormatOptions {
  readonly refs?: string;
  readonly workload?: string;
  readonly policy?: readonly string[];
  readonly frames?: readonly number[];
  readonly allocation?: Allocation;
  readonly pageSize?: number;
  readonly steps?: boolean;
  readonly explain?: boolean;
  readonly quiz?: boolean;
  readonly answer?: boolean;
  readonly window?: readonly number[];
  readonly plot?: string;
  readonly report?: string;
  readonly tick?: number;
  readonly seed: number;
  readonly memoryTime: number;
  readonly faultTime: number;
  readonly writeTime?: number;
  readonly json?: boolean;
  readonly csv?: boolean;
  readonly markdown?: boolean;
}

const DEFAULT_POLICIES = ['fifo', 'lru', 'clock', 'min'];
const DEFAULT_FRAMES = { string: [3], trace: [4, 8, 16, 32, 64, 128, 256] };
const MOST_QUIZ_FRAMES = 16;
const JSON_VERSION = 1;

async function policiesOf(specs: readonly string[]): Promise<PolicyFactory[]> {
  const named = specs.flatMap((spec) => (spec.toLowerCase() === 'all' ? POLICIES.map(({ name }) => name) : spec));
  const factories = await Promise.all(named.map((spec) => loadPolicy(spec)));
  return [...new Map(factories.map((factory) => [factory.name, factory])).values()];
}

async function traceOf(
  file: string | undefined,
  flags: Flags,
  frames: number,
  policies: PolicyFactory[],
): Promise<Trace> {
  const { refs, workload, seed } = flags;
  const options = { ...flags, addresses: flags.pageSize !== undefined };
  if (file !== undefined && (refs ?? workload) !== undefined) {
    throw new UserError(
      `give either the file ${file} or ${workload ? '--workload' : '--refs, with its string in quotes'}`,
    );
  }
  if (file !== undefined) return openTrace(file, options);
  if (refs !== undefined) return typedTrace(refs, '--refs', options);
  if (workload !== undefined) return workloadTrace(workload, seed);
  if (flags.quiz || flags.answer) {
    if (frames > MOST_QUIZ_FRAMES) throw new UserError(`a quiz has at most ${MOST_QUIZ_FRAMES} frames`);
    const dirtMatters = policies.some(({ name }) => /^(?:enhanced-clock|nth-chance|nru|wsclock)\b/.test(name));
    const trace = await typedTrace(quizString(seed, frames, dirtMatters), `quiz ${seed}`);
    return { ...trace, description: 'a made-up exercise' };
  }
  if (process.stdin.isTTY) throw new UserError('give a trace file, --refs "A B C", --workload or --quiz; see --help');
  return openTrace('-', options);
}

function pageSizeOf({ name, unit, isRecorded, description }: Trace, given: number | undefined): number {
  const isFixed = isRecorded || unit === 'page';
  const usual = unit === 'page' ? 1 : USUAL_PAGE_SIZE;
  if (isFixed && (given ?? usual) !== usual) {
    throw new UserError(`--page-size does not apply to ${name}, which already names its pages: it is ${description}`);
  }
  return given ?? usual;
}

function heading(trace: Trace, pageSize: number, { references, pages, results }: Study): string[] {
  const { name, description, unit } = trace;
  const processes = results[0].processes?.length ?? 0;
  const size = unit === 'address' ? `, ${grouped(pageSize)}-byte pages` : '';
  const amount = `${grouped(references)} reference${references === 1 ? '' : 's'} to ${grouped(pages)} page${pages === 1 ? '' : 's'}`;
  return [
    `${name}: ${description}${size}; ${amount}${processes > 1 ? ` by ${grouped(processes)} processes` : ''}`,
    ...ignoredNote(trace),
  ];
}

function printed(found: Study, title: string[], flags: Flags, times: Times, width: number): string {
  const { tables, results, workingSet } = found;
  const style = { explain: flags.explain, blank: flags.quiz && !flags.answer };
  if (flags.csv) {
    if (workingSet.length > 0) return asCsv(recordsOf(workingSet));
    return asCsv(tables.length > 0 ? stepRecords(tables, style) : resultRecords(results));
  }
  const sheets: Sheet[] = [{ notes: title }];
  if (tables.length > 0) sheets.push(...stepSheets(tables, style));
  if (!style.blank) sheets.push(comparisonSheet(found, times), ...processSheets(found));
  sheets.push(...found.workingSetTables.map((table) => workingSetStepSheet(table, style.blank)));
  if (!style.blank && workingSet.length > 0) sheets.push(workingSetSheet(found));
  return flags.markdown ? asMarkdown(sheets) : asText(sheets, width);
}

/** `output` is for standard output, and `aside` for standard error. `width` is the terminal's. */
export async function simulate(
  file: string | undefined,
  flags: Flags,
  width: number,
): Promise<{ output: string; aside: string }> {
  checkPlotPath(flags.plot);
  checkOutputs([flags.plot, flags.report], file === undefined ? [] : [file]);
  const plotFile = flags.plot === undefined ? undefined : new OutputFile(flags.plot);
  const reportFile = flags.report === undefined ? undefined : new OutputFile(flags.report);

  const needsSteps = flags.explain || flags.quiz || flags.answer || flags.steps;
  const frames = flags.frames ?? DEFAULT_FRAMES[needsSteps || flags.refs !== undefined ? 'string' : 'trace'];
  const policies = await policiesOf(flags.policy ?? DEFAULT_POLICIES);
  const trace = await traceOf(file, flags, frames.at(-1)!, policies);
  const pageSize = pageSizeOf(trace, flags.pageSize);
  const times = { memory: flags.memoryTime, fault: flags.faultTime, write: flags.writeTime ?? flags.faultTime };
  const steps = needsSteps || (flags.json && !reportFile ? false : flags.steps);
  const { seed, tick, window: windows, allocation } = flags;
  const found = await study(trace, { policies, frames, windows, allocation, pageSize, times, steps, seed, tick });

  const name = trace.name === '--refs' ? flags.refs! : trace.name;
  plotFile?.write(plot(found, name));
  plotFile?.commit();
  reportFile?.write(
    (await import('../../report/node/page-assets.ts')).pageOf('sim', {
      title: name.slice(0, 200),
      ...found,
    } satisfies SimReport),
  );
  reportFile?.commit();
  const title = heading(trace, pageSize, found);
  if (flags.json) {
    const input = {
      name: trace.name,
      format: trace.description,
      pageSize: trace.unit === 'address' ? pageSize : null,
      ignored: trace.ignored(),
    };
    return { output: `${JSON.stringify({ version: JSON_VERSION, input, ...found }, undefined, 2)}\n`, aside: '' };
  }
  return {
    output: printed(found, title, flags, times, width),
    aside: flags.csv ? `${printable(title.join('\n'))}\n` : '',
  };
}
