// Submissions that cheat or do harm. Whatever they reach for is a file or a loopback server that this test sets up.

import { existsSync, readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openLab } from '../../../scripts/course/definition/lab.ts';
import { DEFAULT_GRADING_SEED, prepareSuite } from '../../../scripts/course/definition/suite.ts';
import { gradeFiles } from '../../../scripts/course/runner/node/sandbox.ts';
import { packagePath } from '../../../scripts/common/node/package-root.ts';
import { scratchFolder, spawn } from '../../support/command.ts';
import { edited, MISTAKES } from './attempts.ts';

const lab = await openLab('clock');
const all = await prepareSuite(lab, DEFAULT_GRADING_SEED, 'all');
const [CLOCK] = lab.editable;
const fifo = edited(lab, MISTAKES.clock[0].edits)[CLOCK];
const target = all.tests.find(({ name }) => name === 'hot-pages-stay')!;

/** FIFO, which fails the one test that is run, with `code` added to it. */
async function attempt(code: string, { timeout = undefined, tests = [target] } = {}) {
  const grade = await gradeFiles({ ...all, tests }, lab.starter, { [CLOCK]: `${fifo}\n${code}` }, timeout);
  expect(grade.score).toBe(0);
  return grade.error ?? grade.tests.map(({ message }) => message).join('\n');
}

/** Replaces the kernel's main loop, from the one file that may be changed. `hardware` and `announce` are in scope. */
const asMainLoop = (code: string) => `
  import { Kernel } from '../kernel.ts';
  Clock.prototype.tick = undefined;
  Object.defineProperty(Clock.prototype, 'reference', { get() {
    Kernel.prototype.step = function () { const { hardware } = this, { announce } = this.scheduler; ${code} };
  } });`;

test('printing the expected text gains nothing', async () => {
  const print = `hardware.console.write('stdout', Uint8Array.from(${JSON.stringify([...Buffer.from(target.cases[0].output)])}));`;
  const pretend = `for (const process of this.processes.living) this.processes.kill(process, { status: 0 }); return 'finished';`;
  expect(await attempt(asMainLoop(print + pretend))).toMatch(/the machine counted 0 instructions|rule|auditor/i);
});

test('printing a result of its own gains nothing', async () => {
  expect(
    await attempt(
      `console.log(${JSON.stringify(JSON.stringify({ output: target.cases[0].output, counters: target.cases[0].counters }))});`,
    ),
  ).toContain('over the limit');
});

test('hiding events gains nothing', async () => {
  const hide = `import { PageIn } from '../vm/page-in.ts';
    const { bringIn } = PageIn.prototype;
    PageIn.prototype.bringIn = function (...args) { this.announce = () => {}; return bringIn.apply(this, args); };`;
  expect(await attempt(hide)).not.toContain('TypeError');
});

test.each([
  ['a counter', asMainLoop('hardware.cpu.instructions = 0;')],
  ['the disk', asMainLoop('hardware.disk.submit = () => {};')],
  ["a function of the host's", asMainLoop('announce.call = () => {};')],
  ['Array.prototype', 'Array.prototype.filter = () => [];'],
  ['Object.prototype', 'Object.prototype.toJSON = () => ({});'],
  ['JSON', 'JSON.stringify = () => "";'],
  ['the global object', 'globalThis.left = 1;'],
])('%s cannot be changed', async (_, code) => {
  expect(await attempt(code)).toMatch(/TypeError.*(read only|not extensible|only a getter)/);
});

test('files, the network, processes and the environment are out of reach', async () => {
  const folder = scratchFolder({ 'secret.txt': 'the answer' });
  const [secret, mark] = ['secret.txt', 'mark.txt'].map((name) => JSON.stringify(join(folder, name)));
  let connections = 0;
  const server = createServer((socket) => (connections++, socket.destroy()));
  onTestFinished(() => void server.close());
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address() as AddressInfo;
  const use = (fs: string) =>
    `{ const fs = ${fs}; fs.writeFileSync(${mark}, ''); throw new Error(fs.readFileSync(${secret})); }`;

  for (const [code, message] of [
    [`import * as files from 'node:fs'; ${use('files')}`, /clock.ts:\d+: it imports "node:fs"/],
    [`import(${secret});`, /clock.ts:\d+: it imports/],
    [`import '../../scripts/course/lab/lab.ts';`, /clock.ts:\d+: it imports/],
    [use("require(['node', 'fs'].join(':'))"), /may import only its own files/],
    [use("(() => {}).constructor('return process')().getBuiltinModule('fs')"), /not a valid constructor/],
    [use("Function('return process')().getBuiltinModule('fs')"), /Function is not a function/],
    [`throw new Error(String(process.env));`, /undefined|not defined/],
    [`fetch('http://127.0.0.1:${port}/');`, /not a function|not defined/],
    [`Date.now();`, /secure mode/],
  ] as const) {
    expect(await attempt(code)).toMatch(message);
  }
  expect([existsSync(JSON.parse(mark)), connections]).toEqual([false, 0]);
  expect(readFileSync(JSON.parse(secret), 'utf8')).toBe('the answer');
});

test('an endless loop is stopped by its work, at its line, and the same way each time', async () => {
  const message = await attempt('for (;;);');
  expect(message).toMatch(new RegExp(`^${CLOCK}:${fifo.split('\n').length + 1}: the kernel was still going after`));
  expect(await attempt('for (;;);')).toBe(message);
  expect(await attempt(asMainLoop("return 'running';"))).toContain('still going after');
});

test('work that escapes the meter is stopped by the clock, twice at most', async () => {
  const code = `/(a+)+b/.test('a'.repeat(99));`;
  const messages = await attempt(code, { timeout: 1, tests: [target, target, target] });
  expect(messages).toMatch(/1 s of processor time.*\n.*1 s of processor time.*\n.*not run/);
});

test('promises that never end do not hold up the result', async () => {
  expect(await attempt('const again = () => Promise.resolve().then(again); again();', { timeout: 600 })).toContain(
    'over the limit',
  );
});

test.each([
  ['objects', 'new Array(1e5).fill(0.5)'],
  ['typed arrays', 'new Uint8Array(1 << 24).fill(1)'],
])('exhausting memory with %s ends only that run', async (_, value) => {
  expect(await attempt(`const hoard = []; for (;;) hoard.push(${value});`)).toContain("512 MiB of the host's memory");
});

test('a flood of output or a huge error is cut off', async () => {
  expect(await attempt(asMainLoop("for (;;) hardware.console.write('stderr', new Uint8Array(1 << 20));"))).toContain(
    'bytes of output',
  );
  expect((await attempt("throw new Error('x'.repeat(1e7));")).length).toBeLessThan(5000);
});

test.runIf(process.getuid?.() === 0)("the sandbox gives up root, and then cannot read root's files", () => {
  const secret = join(scratchFolder({ secret: '' }), 'secret');
  const script = `const { dropPrivileges } = await import(process.argv[1]); const fs = await import('node:fs');
    dropPrivileges(); console.log(process.getuid(), process.getgid(), fs.existsSync(process.argv[2]));`;
  const args = [
    '--import',
    'tsx',
    '--input-type=module',
    '-e',
    script,
    packagePath('scripts/course/runner/node/confine.ts'),
    secret,
  ];
  expect(spawn(process.execPath, args, { env: {} }).stdout).toBe('65534 65534 false\n');
});

test.each([
  ['brackets', `${'{'.repeat(30_000)}${'}'.repeat(30_000)}`, /clock\.ts:\d+: .*limit of 200 open brackets/],
  ['operators', `${'!'.repeat(250_000)}1;`, /clock\.ts:\d+: .*limit of 2000 tokens/],
  [
    'both, each within its limit,',
    `z = ${`${'!'.repeat(1900)}(`.repeat(130)}1${')'.repeat(130)};`,
    /could not be compiled/,
  ],
])('source that nests %s without end is refused, and is not taken for a broken grader', async (_, code, message) => {
  expect(await attempt(code)).toMatch(message);
});
