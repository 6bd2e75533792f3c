// Settles a lab's tests for one seed: what to run, and what the solution printed and counted when it ran them.

import { UserError } from '../../host/user-error.ts';
import { remembered } from '../cache.ts';
import { digestOf, type Files, pick } from '../files.ts';
import type { CounterName, Counters } from '../sandbox/counters.ts';
import type { Budget, Observation, Trial } from '../sandbox/protocol.ts';
import { runInSandbox } from '../sandbox/sandbox.ts';
import type { TestDefinition } from './definition.ts';
import type { Lab } from './lab.ts';
import { compileProgram, executablePath } from './programs.ts';

export interface Test {
  readonly name: string;
  readonly title: string;
  readonly points: number;
  readonly isPrivate: boolean;
  /** The order of its lines and the number of its instructions depend on the schedule. */
  readonly racy: boolean;
  readonly trial: Trial;
  readonly output: string;
  readonly counters: Counters;
  readonly limits: readonly { readonly counter: CounterName; readonly most: number; readonly why: string }[];
}

export interface Suite {
  readonly tests: readonly Test[];
  readonly rankBy?: CounterName;
  /** ELF files in base 64, by path. */
  readonly executables: Files;
  /** See sandbox/fingerprint.ts. */
  readonly solutionFingerprint?: string;
}

export const CHECK_SEED = 0;
export const DEFAULT_GRADING_SEED = 1;

const SOLUTION_BUDGET: Budget = { instructions: 2e9, work: 2e8, outputBytes: 1 << 18 };
const SOLUTION_SECONDS = 300;

/** Room for any sound design, yet little enough that a kernel that goes round in circles is soon stopped. */
function budgetFrom({ counters, work, output }: Observation): Budget {
  return {
    instructions: 2 * counters.instructions + 1e5,
    work: 20 * work + 1e6,
    outputBytes: 4 * output.length + 4096,
  };
}

/** Each test has a seed of its own, so that feedback on a visible one tells nothing of a private one. */
function trialOf(lab: Lab, test: TestDefinition, gradingSeed: number): Trial {
  const seed = 1 + (parseInt(digestOf([gradingSeed, test.name]).slice(0, 8), 16) % 999_999_999);
  const programs = test.run.split(/ +\+ +/).map((command) => {
    const [name, ...args] = command.replaceAll('{seed}', String(seed)).split(/ +/);
    return { name: executablePath(name), args };
  });
  return { programs, settings: { ...lab.definition.settings, ...test.settings, seed }, budget: SOLUTION_BUDGET };
}

export const programsOf = (tests: readonly TestDefinition[]): string[] => [
  ...new Set(tests.flatMap(({ run }) => run.split(/ +\+ +/).map((command) => command.split(' ')[0]))),
];

async function measure(lab: Lab, seed: number, tests: readonly TestDefinition[], executables: Files): Promise<Suite> {
  const trials = tests.map((test) => trialOf(lab, test, seed));
  const baselines = trials.map((trial, i) => ({ ...trial, settings: { ...trial.settings, ...tests[i].baseline } }));
  const own = pick(lab.solution, lab.editable);
  const request = { kernel: lab.solution, own, executables, trials: baselines, anotherFollows: true };
  const run = await runInSandbox(request, SOLUTION_SECONDS);
  if ('refusal' in run) throw new UserError(`the solution of ${lab.definition.name} does not load: ${run.refusal}`);

  const settle = (test: TestDefinition, index: number): Test => {
    const observation = run.observations[index];
    const { name, title, points } = test;
    const { failure, output, counters, status } = observation;
    if (failure || status !== 0) {
      const cause = failure?.message ?? `its first program ended with status ${status}, after printing:\n${output}`;
      throw new UserError(`the solution of ${lab.definition.name} fails its own test ${name}: ${cause}`);
    }
    const limits = (test.limits ?? []).map(({ counter, times = 0, plus = 0, why }) => {
      return { counter, most: Math.floor(times * counters[counter] + plus), why };
    });
    const trial = { ...trials[index], budget: budgetFrom(observation) };
    const traits = { isPrivate: test.private ?? false, racy: test.racy ?? false };
    return { name, title, points, ...traits, trial, output, counters, limits };
  };
  return { tests: tests.map(settle), rankBy: lab.definition.rankBy, executables, solutionFingerprint: run.fingerprint };
}

export async function prepareSuite(lab: Lab, seed: number, which: 'visible' | 'all'): Promise<Suite> {
  const tests = lab.definition.tests.filter((test) => which === 'all' || !test.private);
  const executables: Record<string, string> = {};
  for (const name of programsOf(tests)) executables[executablePath(name)] = await compileProgram(lab, name);
  const make = (): Promise<Suite> => measure(lab, seed, tests, executables);
  // Nothing that depends on an instructor's own seed or tests is left in the installation.
  if (!lab.isBundled || seed > DEFAULT_GRADING_SEED) return make();
  return remembered(`${lab.definition.name}-${which}-${seed}`, [lab.definition, lab.solution, executables], make);
}
