// Sees a job through, however its kernel behaves. A sandbox that has to be killed is followed by a new one.

import { NO_COUNTS } from './counters.ts';
import type { Job, Message, Observation, SandboxRun } from './protocol.ts';

/** What one sandbox said, and why it stopped if it did not finish. */
export interface Attempt {
  readonly messages: readonly Message[];
  readonly death: string;
}

/** A kernel that has had to be killed this often is not given the remaining tests. */
const MOST_KILLS = 2;

export const outOfTime = (seconds: number): string =>
  `the kernel was stopped after ${seconds} s of real time; it may be in an endless loop`;

const unobserved = (message: string): Observation[] => [
  { failure: { kind: 'backstop', message }, output: '', counters: NO_COUNTS, steps: 0 },
];

/** Unless the kernel is refused, there are observations for every test. `attempt` runs a job in a new sandbox. */
export async function superviseJob<Task extends Pick<Job, 'tests'>>(
  job: Task,
  attempt: (job: Task) => Promise<Attempt>,
): Promise<SandboxRun> {
  const { tests } = job;
  const observations: (readonly Observation[])[] = [];
  for (let kills = 1; ; kills++) {
    const { messages, death } = await attempt({ ...job, tests: tests.slice(observations.length) });
    const [first, ...rest] = messages;
    if (!first) return { refusal: `it could not be compiled: ${death}` };
    if (!('compiled' in first)) return first as { refusal: string };

    observations.push(...rest.map((message) => ('observations' in message ? message.observations : unobserved(death))));
    if (observations.length < tests.length) observations.push(unobserved(death));
    while (kills === MOST_KILLS && observations.length < tests.length) {
      observations.push(unobserved(`not run, as the kernel had to be killed in ${MOST_KILLS} earlier tests`));
    }
    if (observations.length === tests.length) return { observations };
  }
}
