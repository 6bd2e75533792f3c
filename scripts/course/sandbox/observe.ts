// Runs one trial of an untrusted kernel under the auditor, and notes what the machine saw.

import { Auditor } from './no-auditor.ts';
import { AuditFinding } from './no-auditor.ts';
import { grouped } from '../../host/terminal.ts';
import { describeDeadlock, reportKills } from '../../run/reports.ts';
import { DEFAULT_SETTINGS, readSettings } from '../../run/settings.ts';
import { type Progress, type Result, Simulation } from '../../run/simulation.ts';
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

/** What was thrown may be the kernel's own object, whose every property may be a trap. */
function explain(error: unknown, own: Files): Failure {
  try {
    if (error instanceof AuditFinding) return { kind: 'audit', message: `${error.message}`, event: +error.event };
    const { name, message = error, stack = '', cause } = Object(error);
    const places = [...`${cause?.stack ?? stack}`.matchAll(KERNEL_FRAME)].map(([, place]) => place);
    const innermost = places.find((place) => !place.startsWith('kernel/panic.ts'));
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

function leaksOf({ stats: { leaked } }: Result): Failure | undefined {
  const { frames, swapSlots, kernelFrames } = leaked;
  if (frames === 0 && swapSlots === 0 && kernelFrames === 0) return undefined;
  const counts = `${frames} frames, ${swapSlots} swap slots and ${kernelFrames} frames of page tables`;
  return { kind: 'leak', message: `when every process had ended, ${counts} were still in use` };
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
  let failure: Failure | undefined;
  let status: number | undefined;
  try {
    simulation = new Simulation(plan, write);
    const auditor = new Auditor(simulation);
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
      failure = deadlock === undefined ? leaksOf(result) : { kind: 'deadlock', message: deadlock };
      status = Number(result.status);
    }
  } catch (error) {
    failure = explain(error, own);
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
