// Runs every policy at every size over one reading of a trace, and gathers all that `pagelab sim` can show.

import type { PolicyFactory } from '../../kernel/replacement/policy.ts';
import { policyNamed } from '../../kernel/replacement/registry.ts';
import { grouped } from '../host/terminal.ts';
import { UserError } from '../host/user-error.ts';
import { Kind } from '../trace/batch.ts';
import type { Trace } from '../trace/trace.ts';
import { LruCurve } from './lru-curve.ts';
import { PageIndex, type References } from './references.ts';
import { type Anomaly, anomaliesIn, type Result, resultOf, type Times } from './results.ts';
import { type Counts, Simulator, type SimulatorOptions } from './simulator.ts';
import { type StepTable, stepTable } from './steps.ts';
import { type Stretch, Tape } from './tape.ts';
import { WorkingSetCurve, type WorkingSetPoint } from './working-set.ts';

export interface Request extends Omit<SimulatorOptions, 'onEviction'> {
  readonly policies: readonly PolicyFactory[];
  /** These two rise. */
  readonly frames: readonly number[];
  readonly windows?: readonly number[];
  /** 1 if the trace's unit is the page. */
  readonly pageSize: number;
  readonly times: Times;
  /** Whether to make step tables. By default they are made if they are few and short. */
  readonly steps?: boolean;
}

export interface Study {
  readonly references: number;
  /** How many different ones. */
  readonly pages: number;
  /** By policy, then by frames. */
  readonly results: readonly Result[];
  readonly anomalies: readonly Anomaly[];
  readonly workingSet: readonly WorkingSetPoint[];
  readonly tables: readonly StepTable[];
}

const STEPS_BY_DEFAULT = { references: 60, frames: 16, tables: 8 };
const STEPS_AT_MOST = { references: 1000, frames: 64, tables: 100 };
const MOST_SIMULATIONS = 5000;
const LONGEST_TAPE = 500_000_000;
/** Below this many sizes, simulating each is quicker than the stack algorithm. */
const SIZES_FOR_A_CURVE = 4;

/** One policy at every size. */
interface Sweep {
  run(references: References, nextUses?: Int32Array): void;
  counts(): readonly Counts[];
}

function sweepOf(factory: PolicyFactory, request: Request, index: PageIndex, trace: Trace): Sweep {
  const { frames } = request;
  // A freed page leaves a hole in the stack, which the curve does not allow for.
  if (factory.name === 'lru' && frames.length >= SIZES_FOR_A_CURVE && !trace.isRecorded) {
    const curve = new LruCurve();
    return { run: (references) => curve.run(references), counts: () => curve.countsAt(frames) };
  }
  if (frames.length * request.policies.length > MOST_SIMULATIONS) {
    throw new UserError(
      `that is over ${grouped(MOST_SIMULATIONS)} simulations; give a step, as in --frames 100-9000:100`,
    );
  }
  const simulators = frames.map((count) => new Simulator(factory, count, index, request));
  return { run: (...stretch) => simulators.forEach((each) => each.run(...stretch)), counts: () => simulators };
}

function replay(sweep: Sweep, stretches: readonly Stretch[]): Sweep {
  for (const stretch of stretches) sweep.run(stretch, stretch.nextUses);
  return sweep;
}

/** MIN is the yardstick. If nobody asked for it, it runs only on a trace short enough to cost little time or memory. */
function longestForYardstick({ policies, frames }: Request): number {
  if (policies.length * frames.length > MOST_SIMULATIONS) return 0;
  return policies.length * frames.length === 1 ? 100_000 : Math.min(2_000_000, 20_000_000 / frames.length);
}

function wantsSteps({ steps, policies, frames }: Request, length: number): boolean {
  const most = steps ? STEPS_AT_MOST : STEPS_BY_DEFAULT;
  const fits =
    length <= most.references && frames.at(-1)! <= most.frames && policies.length * frames.length <= most.tables;
  if (steps && !fits) {
    const limits = `${grouped(most.references)} references, ${most.frames} frames and ${most.tables} tables`;
    throw new UserError(`step tables are for at most ${limits}`);
  }
  return fits && steps !== false;
}

export async function study(trace: Trace, request: Request): Promise<Study> {
  const { policies, frames, windows } = request;
  const index = new PageIndex(trace, request.pageSize);
  const sweeps = policies.map((factory) => sweepOf(factory, request, index, trace));
  const streaming = sweeps.filter((_, i) => !policies[i].needsFuture);
  const needsTape = streaming.length < sweeps.length;
  const workingSet = windows && new WorkingSetCurve(windows);

  let tape: Tape | undefined = new Tape();
  let [length, references] = [0, 0];
  await trace.read((batch) => {
    const stretch = index.referencesOf(batch);
    length += batch.length;
    references += trace.isRecorded ? stretch.kinds.filter((kind) => kind !== Kind.FREE).length : batch.length;
    if (request.steps) wantsSteps(request, length);
    for (const sweep of streaming) sweep.run(stretch);
    workingSet?.run(stretch);
    if (needsTape && length > LONGEST_TAPE) {
      throw new UserError(`MIN keeps the trace in memory, and takes at most ${grouped(LONGEST_TAPE)} references`);
    }
    if (!needsTape && length > longestForYardstick(request)) tape = undefined;
    tape?.add(stretch);
  });
  if (references === 0) throw new UserError(`${trace.name} holds no references`);

  const stretches = tape?.withFuture(index.size);
  for (const sweep of sweeps) if (!streaming.includes(sweep)) replay(sweep, stretches!);
  const min =
    sweeps[policies.findIndex(({ name }) => name === 'min')] ??
    (stretches && replay(sweepOf(policyNamed('min'), request, index, trace), stretches));
  const least = min?.counts();

  const totals = { references, pages: index.size };
  const results = sweeps.flatMap((sweep, i) =>
    sweep
      .counts()
      .map((counts, size) =>
        resultOf(policies[i].name, frames[size], counts, least?.[size].faults, totals, request.times),
      ),
  );
  const tables = wantsSteps(request, length)
    ? frames.flatMap((count) => policies.map((factory) => stepTable(factory, count, stretches!, index, request)))
    : [];
  return { ...totals, results, anomalies: anomaliesIn(results), workingSet: workingSet?.finish() ?? [], tables };
}
