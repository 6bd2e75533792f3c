// The grader's side of the sandbox: starts the process, holds it to its time and output, and gathers what it saw.

import { MEBIBYTE } from '../../host/input-file.ts';
import type { Files } from '../files.ts';
import { filesWhere } from '../lab/editable.ts';
import { NO_COUNTS } from './counters.ts';
import { knownModules, modulesOf } from './modules.ts';
import { dismiss, killProcess, startSpareProcess, takeProcess } from './processes.ts';
import { type Job, MEMORY_LIMIT_MIB, type Message, type Observation, OUT_OF_MEMORY, STARTED } from './protocol.ts';

export interface Request extends Omit<Job, 'modules'> {
  /** The whole kernel's TypeScript. The files in `own` take the place of its. */
  readonly kernel: Files;
  /** Gets the next process ready meanwhile. */
  readonly anotherFollows?: boolean;
}

export type SandboxRun = { readonly refusal: string } | { readonly observations: readonly (readonly Observation[])[] };

const MAX_LINE = 4 * MEBIBYTE;
/** However short the time for a test, Node must have time to start. */
const LEAST_STARTING_SECONDS = 60;
/** A kernel that has had to be killed this often is not given the remaining tests. */
const MOST_KILLS = 2;

/** What the process said, and why it stopped if it did not finish. `seconds` is for each message. */
function runProcess(
  job: Job,
  seconds: number,
  anotherFollows: boolean,
): Promise<{ messages: Message[]; death: string }> {
  const child = takeProcess();
  if (anotherFollows) startSpareProcess();
  const messages: Message[] = [];
  let [pending, errors] = ['', ''];
  let death: string | undefined;
  const kill = (cause: string): void => {
    death ??= cause;
    killProcess(child);
  };
  const allow = (time: number): NodeJS.Timeout =>
    setTimeout(kill, 1000 * time, `the kernel was stopped after ${time} s of real time; it may be in an endless loop`);
  let timer = allow(Math.max(seconds, LEAST_STARTING_SECONDS));

  child.stdin.on('error', () => {}).end(JSON.stringify(job));
  child.stderr.on('data', (chunk) => (errors = (errors + chunk).slice(0, 1 << 14)));
  let onAllSaid = (): void => {};
  child.stdout.setEncoding('utf8').on('data', (chunk) => {
    const lines = (pending + chunk).split('\n');
    pending = lines.pop()!;
    try {
      if (pending.length > MAX_LINE || messages.length + lines.length > 1 + job.tests.length) throw new RangeError();
      for (const line of lines) messages.push({ ...JSON.parse(line) });
    } catch {
      pending = '';
      kill('the sandbox wrote something other than its results');
    }
    if (lines.length === 0) return;
    clearTimeout(timer);
    if (messages.length > job.tests.length && !death) onAllSaid();
    else timer = allow(seconds);
  });

  return new Promise((resolve, reject) => {
    // The host is slow to take a process apart, and there is nothing more to wait for.
    onAllSaid = () => {
      dismiss(child);
      resolve({ messages, death: '' });
    };
    child.on('exit', () => messages.length === 0 && killProcess(child));
    child.on('error', reject).on('close', (status, signal) => {
      clearTimeout(timer);
      if (errors.includes(OUT_OF_MEMORY) || /invalid (size|array length|table size)/i.test(errors)) {
        death ??= `the kernel used more memory than ${MEMORY_LIMIT_MIB} MiB`;
      }
      // A sandbox that never started is the grader's trouble, and must not become a mark of zero.
      const hasStarted = messages.length > 0 || errors.includes(STARTED) || death;
      if (!hasStarted) reject(new Error(`the sandbox did not start: ${signal ?? errors}`));
      else resolve({ messages, death: death ?? `the kernel brought the sandbox down (${signal ?? status})` });
    });
  });
}

const unobserved = (message: string): Observation[] => [
  { failure: { kind: 'backstop', message }, output: '', counters: NO_COUNTS, steps: 0 },
];

/** There are observations for every test, however the kernel behaves. */
export async function runInSandbox(request: Request, secondsPerTest: number): Promise<SandboxRun> {
  const { kernel, own, executables, probes, tests, withNotes, anotherFollows = false } = request;
  const given = await modulesOf(filesWhere(kernel, (path) => !Object.hasOwn(own, path)));
  const modules = { ...given, ...(await knownModules({ ...kernel, ...own })) };
  const observations: (readonly Observation[])[] = [];
  for (let kills = 1; ; kills++) {
    const job = { own, modules, executables, probes, withNotes, tests: tests.slice(observations.length) };
    const { messages, death } = await runProcess(job, secondsPerTest, anotherFollows);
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
