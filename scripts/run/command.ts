// `pagelab run`

import type { Command } from 'commander';
import { writeSync } from 'node:fs';
import { checkOutputs, OutputFile } from '../host/output-file.ts';
import { grouped } from '../host/terminal.ts';
import type { Attach } from './attachment.ts';
import {
  addInspectOptions,
  addPlanOptions,
  awaitInspector,
  inputPaths,
  type PlanFlags,
  readPlan,
} from './command-line.ts';
import { execute } from './execute.ts';
import { explainCrash } from './crash.ts';
import { summarise } from './summary.ts';
import { terminalHost } from './terminal-host.ts';

interface RunFlags extends PlanFlags {
  readonly stats?: string;
  readonly log?: string;
  readonly record?: string;
  readonly report?: string;
  readonly reportWindow?: string;
  readonly audit?: boolean;
  readonly quiet?: boolean;
}

export function define(command: Command): void {
  addInspectOptions(addPlanOptions(command))
    .optionsGroup('Results:')
    .option('--stats <FILE>', 'write the counters as JSON')
    .option('--log <FILE>', "write the kernel's events as JSON Lines")
    .option('--record <FILE>', 'write the references as a trace for `pagelab sim`')
    .option('--report <FILE>', 'write a page that shows the run')
    .option('--report-window <FIRST[:COUNT]>', 'the events that the page shows in full detail')
    .option('--audit', 'stop at the first rule of virtual memory that the kernel breaks')
    .option('-q, --quiet', 'show no progress and no summary')
    .addHelpText('after', '\nOptions go before the first program. Example: pagelab run --frames 16 demo')
    .action(run);
}

function statsTo(path: string): Attach {
  return () => {
    const file = new OutputFile(path);
    return {
      close(result) {
        if (!result) return file.discard();
        file.write(`${JSON.stringify(result.stats, null, 2)}\n`);
        file.commit();
      },
    };
  };
}

/** Each is loaded only when it is asked for, to keep start-up short. */
async function attachersFor(flags: RunFlags): Promise<Attach[]> {
  const attachers: Attach[] = [];
  if (flags.stats !== undefined) attachers.push(statsTo(flags.stats));
  if (flags.log !== undefined) attachers.push((await import('./log.ts')).logTo(flags.log));
  if (flags.record !== undefined) attachers.push((await import('./record.ts')).recordTo(flags.record));
  if (flags.report !== undefined)
    attachers.push((await import('../report/attach.ts')).reportTo(flags.report, flags.reportWindow));
  if (flags.audit) attachers.push((await import('../audit/attach.ts')).audit(process.argv.slice(3)));
  return attachers;
}

async function run(words: string[], flags: RunFlags): Promise<void> {
  checkOutputs([flags.stats, flags.log, flags.record, flags.report], inputPaths(words, flags));
  const request = await readPlan(words, flags);
  const plan = { ...request, overrides: { explain: flags.log !== undefined || flags.report !== undefined } };
  const attachers = await attachersFor(flags);
  // Before Ctrl-C is caught, as the wait cannot be broken off.
  await awaitInspector(flags, (line) => writeSync(2, `pagelab: ${line}\n`));

  const host = terminalHost(!flags.quiet);
  const { outcome, status, stats } = await execute(plan, host, attachers)
    .catch((error: unknown) => Promise.reject(explainCrash(error)))
    .finally(host.release);
  if (outcome === 'limit') host.report(`stopped at the limit of ${grouped(stats.instructions)} instructions`);
  if (outcome === 'interrupted') host.report('interrupted');
  if (!flags.quiet) process.stderr.write(summarise(stats, plan.settings));
  process.exitCode = status;
}
