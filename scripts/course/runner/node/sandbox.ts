// The grader's side of the sandbox: starts the process, holds it to its time and output, and gathers what it saw.

import { MEBIBYTE } from '../../../common/bytes.ts';
import { type Files, filesWhere } from '../../../common/files.ts';
import { type Grade, gradeOf, trialsOf } from '../grade.ts';
import type { Job, Message, SandboxRun } from '../protocol.ts';
import type { Suite } from '../suite.ts';
import { type Attempt, outOfTime, superviseJob } from '../supervise.ts';
import { knownModules, modulesOf } from '../../../simulation/node/kernel-modules.ts';
import { MEMORY_LIMIT_MIB, OUT_OF_MEMORY, STARTED } from './limits.ts';
import { dismiss, startSpareProcess, takeProcess } from './processes.ts';

export interface Request extends Omit<Job, 'modules'> {
  /** The whole kernel's TypeScript. The files in `own` take the place of its. */
  readonly kernel: Files;
  /** Gets the next process ready meanwhile. */
  readonly anotherFollows?: boolean;
}

const MAX_LINE = 4 * MEBIBYTE;
/** However short the time for a test, Node must have time to start. */
const LEAST_STARTING_SECONDS = 60;

/** `seconds` is for each message. */
function runProcess(job: Job, seconds: number, anotherFollows: boolean): Promise<Attempt> {
  const child = takeProcess();
  if (anotherFollows) startSpareProcess();
  const messages: Message[] = [];
  let [pending, errors] = ['', ''];
  let death: string | undefined;
  const kill = (cause: string): void => {
    death ??= cause;
    child.kill('SIGKILL');
  };
  const allow = (time: number): NodeJS.Timeout => setTimeout(kill, 1000 * time, outOfTime(time));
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

export async function runInSandbox(request: Request, secondsPerTest: number): Promise<SandboxRun> {
  const { kernel, anotherFollows = false, ...job } = request;
  const given = await modulesOf(filesWhere(kernel, (path) => !Object.hasOwn(job.own, path)));
  const modules = { ...given, ...(await knownModules(job.own)) };
  return superviseJob({ ...job, modules }, (rest) => runProcess(rest, secondsPerTest, anotherFollows));
}

/** The files in `own` join those of `kernel`, or take their place. */
export async function gradeFiles(
  suite: Suite,
  kernel: Files,
  own: Files,
  timeout: number,
  { withNotes = false } = {},
): Promise<Grade> {
  const { executables, probes } = suite;
  return gradeOf(
    suite,
    await runInSandbox({ kernel, own, executables, probes, tests: trialsOf(suite), withNotes }, timeout),
  );
}
