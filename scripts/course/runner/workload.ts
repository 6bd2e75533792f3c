// Seeded random workloads, as the arguments of programs/steps.c, which says what each step does.
// A step that does not apply is passed over, so any part of a workload is a workload too.

import { randomStream } from '../../../machine/random.ts';

export const WORKLOAD_PROGRAM = 'steps';
/** All that the program prints on a correct kernel. */
export const WORKLOAD_OUTPUT = 'right\n';

/** How often each kind of step comes, and how to say it of some pages. */
const STEPS = {
  map: [3, 'maps # private'],
  'map-shared': [2, 'maps # shared'],
  'map-file': [2, 'maps # to the file, shared'],
  'map-file-private': [1, 'maps # to the file, private'],
  unmap: [1, 'unmaps #'],
  'read-only': [1, 'makes # read-only'],
  'no-access': [1, 'makes # inaccessible'],
  'read-write': [3, 'makes # writable'],
  store: [12, 'writes to #'],
  load: [10, 'reads #'],
  pipe: [2, 'passes # through a pipe'],
  'write-file': [1, 'writes to the file behind #'],
  'read-file': [1, 'reads the file behind #'],
  sync: [2, 'calls msync on #'],
  discard: [1, 'discards # (MADV_DONTNEED)'],
  'page-out': [3, 'has # paged out (MADV_PAGEOUT)'],
  prefetch: [1, 'asks for # (MADV_WILLNEED)'],
  lock: [1, 'locks #'],
  unlock: [1, 'unlocks #'],
  trespass: [1, 'has a child touch what is forbidden among #'],
  nap: [1, 'sleeps for a moment'],
  fork: [3, 'forks #'],
  wait: [1, 'waits for #'],
} satisfies Record<string, [weight: number, words: string]>;

export type StepKind = keyof typeof STEPS;
export const STEP_KINDS = Object.keys(STEPS) as StepKind[];

const PROCESSES = 'abcdef';
const WINDOW = 40;
const LONGEST_RANGE = 12;

export function randomSteps(seed: number, count: number, without: readonly StepKind[] = []): string[] {
  const below = randomStream(seed, 'kernel');
  const menu = STEP_KINDS.filter((kind) => !without.includes(kind)).flatMap((kind) => Array(STEPS[kind][0]).fill(kind));
  const steps = [`a:map:0-${WINDOW - 1}`];
  let born = 1;
  while (steps.length < count) {
    const kind: StepKind = menu[below(menu.length)] ?? 'load';
    const process = PROCESSES[below(born)];
    const first = below(WINDOW);
    const last = Math.min(WINDOW - 1, first + below(kind === 'lock' ? 3 : LONGEST_RANGE));
    if (kind === 'fork')
      steps.push(born < PROCESSES.length ? `${process}:fork:${PROCESSES[born++]}` : `${process}:nap:`);
    else
      steps.push(
        `${process}:${kind}:${kind === 'wait' ? PROCESSES[below(born)] : kind === 'nap' ? '' : `${first}-${last}`}`,
      );
  }
  return steps;
}

export function describeStep(step: string): string {
  const [process, kind, operand = ''] = step.split(':');
  const [first, last] = operand.split('-');
  const pages = first === last ? `page ${first}` : `pages ${first} to ${last}`;
  return `process ${process} ${STEPS[kind as StepKind]?.[1].replace('#', last === undefined ? `process ${first}` : pages)}`;
}
