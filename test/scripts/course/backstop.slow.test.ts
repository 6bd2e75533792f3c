import { spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openLab } from '../../../scripts/course/definition/lab.ts';
import { DEFAULT_GRADING_SEED, prepareSuite } from '../../../scripts/course/definition/suite.ts';
import { runArguments } from '../../../scripts/course/runner/grade.ts';
import { HEARTBEAT_FD } from '../../../scripts/course/runner/node/limits.ts';
import { startSpareProcess } from '../../../scripts/course/runner/node/processes.ts';
import { gradeFiles } from '../../../scripts/course/runner/node/sandbox.ts';
import { answerAt, openProject } from './build-vm/answers.ts';

const lab = await openLab('clock');
const all = await prepareSuite(lab, DEFAULT_GRADING_SEED, 'all');
const [CLOCK] = lab.editable;
const target = all.tests.find(({ name }) => name === 'hot-pages-stay')!;
const [first] = target.cases;
const withCode = (code: string) => ({ [CLOCK]: `${lab.solution[CLOCK]}\n${code}` });
const ESCAPES_THE_METER = `/(a+)+b/.test('a'.repeat(99));`;

test('the case that was stopped is named, with its own command, and the next test still runs', async () => {
  const second = { ...first, trial: { ...first.trial, settings: { ...first.trial.settings, frames: 777 } } };
  const own = withCode(`
    import { Kernel } from '../kernel.ts';
    Object.defineProperty(Clock.prototype, 'reference', { get() {
      const { step } = Kernel.prototype;
      Kernel.prototype.step = function () { if (this.hardware.memory.userFrames === 777) ${ESCAPES_THE_METER} return step.call(this); };
    } });`);
  const tests = [{ ...target, cases: [first, second, first] }, target];
  expect((await gradeFiles({ ...all, tests }, lab.given, own, 3)).tests).toMatchObject([
    {
      failure: 'backstop',
      message: 'Case 2 of 3 was stopped, because the sandbox reached the backstop of 3 s of processor time.',
      debug: runArguments(second.trial),
    },
    { passed: true },
  ]);
});

test('a sandbox that uses no processor time is ended', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const sandbox = startSpareProcess();
  onTestFinished(() => void sandbox.kill('SIGKILL'));
  const grade = gradeFiles({ ...all, tests: [target] }, lab.given, withCode(ESCAPES_THE_METER));
  await vi.waitUntil(() => sandbox.stdout.bytesRead > 0 && sandbox.stdio[HEARTBEAT_FD].bytesRead > 0, 300_000);
  sandbox.kill('SIGSTOP');
  await vi.waitUntil(() => (vi.advanceTimersByTime(61_000), sandbox.signalCode), 60_000);
  expect((await grade).tests[0].message).toBe(
    'The test was stopped, because the sandbox used no processor time for 60 s.',
  );
});

/** They share one core with the sandbox, and leave the others to other tests. Each ends with this process, too. */
function startBusyProcesses(count: number, sandbox: number) {
  const core = /Cpus_allowed_list:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))![1];
  expect(spawnSync('taskset', ['-a', '-p', '-c', core, `${sandbox}`]).status).toBe(0);
  const loop = 'ulimit -t 60; while kill -0 $PPID; do :; done';
  const busy = Array.from({ length: count }, () =>
    spawn('taskset', ['-c', core, 'sh', '-c', loop], { stdio: 'ignore' }),
  );
  onTestFinished(() => busy.forEach((each) => each.kill('SIGKILL')));
  return busy;
}

test.runIf(process.platform === 'linux')(
  'the right answer to build-vm gets the same results beside twenty busy processes',
  async () => {
    // The longest case takes a fraction of this in processor time, and several times as much in real time.
    const TIMEOUT = 2;
    const project = await openProject();
    const suite = await prepareSuite(project, DEFAULT_GRADING_SEED, 'all');
    const grade = () => gradeFiles(suite, project.given, answerAt(project, 6), TIMEOUT);
    const idle = await grade();
    expect(idle.score).toBe(100);

    const sandbox = startSpareProcess();
    await vi.waitUntil(() => sandbox.stdio[HEARTBEAT_FD].bytesRead > 0, 300_000);
    const busy = startBusyProcesses(20, sandbox.pid!);
    const arrivals: number[] = [];
    sandbox.stdout.on('data', () => arrivals.push(performance.now() / 1000));
    expect(await grade()).toEqual(idle);

    // The load was real: it lasted to the end, and a backstop on real time would have stopped a case.
    expect(busy.filter((each) => each.exitCode === null && each.signalCode === null)).toHaveLength(20);
    expect(arrivals.some((time, index) => time - arrivals[index - 1] > TIMEOUT)).toBe(true);
  },
  1_200_000,
);
