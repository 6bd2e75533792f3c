// Runs one trial of an untrusted kernel under the auditor, and notes what the machine saw.

import { Auditor } from '../../audit/auditor.ts';
import type { AuditFinding } from '../../audit/finding.ts';
import { grouped } from '../../host/terminal.ts';
import type { Plan } from '../../run/plan.ts';
import { describeDeadlock, reportKills } from '../../run/reports.ts';
import { DEFAULT_SETTINGS, readSettings } from '../../run/settings.ts';
import { type Progress, Simulation } from '../../run/simulation.ts';
import type { Files } from '../files.ts';
import type { KernelLoader } from './compartment.ts';
import { countersOf, NO_COUNTS } from './counters.ts';
import { confinedKernel } from './membrane.ts';
import { Meter, OverBudget } from './meter.ts';
import type { Failure, Job, Observation, Trial } from './protocol.ts';

const MAX_MESSAGE = 4000;
const MAX_KILLS = 5;
/** The engines count alike, and the translator takes longer to set up than a short run does to interpret. */
const WORTH_TRANSLATING = 500_000;
const KERNEL_FRAME = /^\s+at (?:.* \()?(kernel\/[\w/-]+\.ts:\d+):\d+\)?$/gm;
const LABELS = new Map([
  ['KernelPanic', 'kernel panic: '],
  ['MachineCheck', ''],
  ['Error', ''],
]);

/** Innermost first, leaving out `panic` itself. */
const placesIn = (stack: string): string[] =>
  [...stack.matchAll(KERNEL_FRAME)].map(([, place]) => place).filter((place) => !place.startsWith('kernel/panic.ts'));

/** What was thrown may be the kernel's own object, whose every property may be a trap. */
function explain(error: unknown, own: Files): Failure {
  try {
    const { name, message = error, stack = '', cause } = Object(error);
    const places = placesIn(`${cause?.stack ?? stack}`);
    const [innermost] = places;
    const yours = places.find((place) => Object.hasOwn(own, place.split(':')[0]));
    if (error instanceof OverBudget) return { kind: 'limit', message: `${yours ? `${yours}: ` : ''}${message}` };
    const label = LABELS.get(name) ?? `${name ?? 'thrown'}: `;
    const caller = yours && yours !== innermost ? ` (reached from ${yours})` : '';
    return { kind: 'crash', message: `${innermost ? `${innermost}: ` : ''}${label}${message}${caller}` };
  } catch {
    return { kind: 'crash', message: 'the kernel threw something that cannot be read' };
  }
}

function runToEnd(simulation: Simulation): Exclude<Progress, 'running' | 'needs-input'> {
  const { machine } = simulation;
  for (;;) {
    const progress = simulation.step();
    // The simulation would take the kernel's word that no process is left.
    if (machine.inspect.instructions >= machine.instructionLimit) return 'limit';
    if (progress === 'needs-input') machine.supplyInput(new Uint8Array());
    else if (progress !== 'running') return progress === 'deadlocked' ? progress : 'finished';
  }
}

/** A stack at every event would be too slow, so the run is made again for the few that the finding tells of. */
function tell(finding: AuditFinding, plan: Plan): Failure {
  const places = new Map<number, string>();
  let count = 0;
  try {
    const replay = new Simulation(plan, () => {});
    replay.onKernelEvent(() => {
      if (++count > finding.event) throw finding;
      if (finding.history.some(({ number }) => number === count))
        places.set(count, placesIn(`${new Error().stack}`)[0]);
    });
    runToEnd(replay);
  } catch {
    // The replay has reached the finding.
  }
  return { kind: 'audit', message: finding.describe(places), event: finding.event };
}

export function observe(
  load: KernelLoader,
  { programs, settings, budget }: Trial,
  { executables, own }: Job,
): Observation {
  const meter = new Meter(budget.work);
  const output: Uint8Array[] = [];
  const kills: string[] = [];
  let outputBytes = 0;
  const write = (_stream: string, bytes: Uint8Array): void => {
    if ((outputBytes += bytes.length) > budget.outputBytes) {
      throw new OverBudget(`more than ${grouped(budget.outputBytes)} bytes of output were written`);
    }
    if (bytes.length > 0) output.push(bytes);
  };
  const engine = budget.instructions < WORTH_TRANSLATING ? 'interpret' : DEFAULT_SETTINGS.engine;
  const plan = {
    programs: programs.map((program) => ({ ...program, image: Buffer.from(executables[program.name], 'base64') })),
    files: [],
    settings: { ...DEFAULT_SETTINGS, engine, ...readSettings(settings, String), maxInstructions: budget.instructions },
    kernel: confinedKernel(load, meter),
  };

  let simulation: Simulation | undefined;
  let auditor: Auditor | undefined;
  let failure: Failure | undefined;
  let status: number | undefined;
  try {
    simulation = new Simulation(plan, write);
    auditor = new Auditor(simulation);
    reportKills(simulation, (line) => kills.length < MAX_KILLS && kills.push(line));
    const outcome = runToEnd(simulation);
    if (outcome === 'limit') {
      failure = {
        kind: 'limit',
        message: `the programs were still going after ${grouped(budget.instructions)} instructions`,
      };
    } else {
      const deadlock = outcome === 'deadlocked' ? describeDeadlock(simulation) : undefined;
      auditor.checkStop(outcome);
      const result = simulation.finish(outcome);
      auditor.checkEnd(result);
      if (deadlock !== undefined) failure = { kind: 'deadlock', message: deadlock };
      status = Number(result.status);
    }
  } catch (error) {
    failure = auditor?.finding
      ? tell(auditor.finding, { ...plan, kernel: confinedKernel(load, new Meter(budget.work)) })
      : explain(error, own);
  }

  const { work, referencesWatched } = meter;
  return {
    failure: failure && { ...failure, message: failure.message.slice(0, MAX_MESSAGE) },
    output: Buffer.concat(output).toString(),
    counters: simulation ? countersOf({ ...simulation.machine.counters(), referencesWatched }) : NO_COUNTS,
    work,
    status,
    kills,
  };
}
