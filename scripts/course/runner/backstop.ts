// How much of the host's time a case may take. A case's budget stops a kernel at the same step on every host, so the
// backstop leaves time for the whole budget. It is there for work that the meter cannot count.

import type { Trial } from './protocol.ts';

/** The times in this file are for a host of usual speed. */
const LEAST_SECONDS = 30;
/** The reference takes at most a third of these. */
const SECONDS_FOR_A_STEP = 3e-6;
const SECONDS_FOR_AN_INSTRUCTION = 5e-7;
const SAMPLE_SECONDS = 0.1;
const ROUNDS_IN_A_SAMPLE = 1000;

/** For each of a test's cases. A budget is a multiple of the steps and instructions that the reference took. */
export function usualSeconds(trials: readonly Trial[]): number {
  const times = trials.map(
    ({ budget }) => budget.steps * SECONDS_FOR_A_STEP + budget.instructions * SECONDS_FOR_AN_INSTRUCTION,
  );
  return Math.ceil(Math.max(LEAST_SECONDS, ...times));
}

/**
 * How many times slower than usual this host is, and at least 1. A student's folder has no reference to time, so this
 * times a sample of the work that kernels do: maps and small objects. `now` is a clock in seconds.
 */
export function measureSlowness(now: () => number): number {
  const start = now();
  const table = new Map<number, { page: number }>();
  let rounds = 0;
  for (; rounds === 0 || now() - start < SAMPLE_SECONDS; rounds++) {
    for (let page = 0; page < 2000; page++) if (!table.delete(page % 251)) table.set(page % 251, { page });
  }
  return Math.max(1, ((now() - start) / SAMPLE_SECONDS) * (ROUNDS_IN_A_SAMPLE / rounds));
}

export const outOfTime = (seconds: number): string =>
  `the sandbox reached the backstop of ${seconds} s of processor time`;
