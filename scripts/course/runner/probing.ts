// The host's side of a probe: the bench that it is given, which the student's code has no way to.
// course/probes/bench.ts describes it to those who write probes.

import { randomStream } from '../../../machine/random.ts';
import type { Meter } from './meter.ts';

export class ProbeFailure extends Error {}

/** Runs the probe, and returns the checks that it wants made when the run has ended. */
export function startProbe(module: object, args: readonly string[], seed: number, meter: Meter): () => void {
  const checks: (() => void)[] = [];
  const fail = (message: unknown): never => {
    throw new ProbeFailure(`${message}`);
  };
  const bench = {
    args: [...args],
    random: meter.guard(randomStream(seed, 'kernel'), { isWork: false }),
    fail: meter.guard(fail),
    startCounting: Object.freeze(() => meter.startCounting()),
    atEnd: Object.freeze((check: () => void) => void checks.push(check)),
  };
  meter.enter(() => (module as { default(bench: object): void }).default(Object.freeze(bench)));
  return () => meter.enter(() => checks.forEach((check) => check()));
}
