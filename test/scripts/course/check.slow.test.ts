import { spawn as start } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { pick } from '../../../scripts/common/files.ts';
import { problemsInWork } from '../../../scripts/course/student/type-check.ts';
import { packedEdition } from '../../../scripts/course/editions/editions.ts';
import { builtInKernel } from '../../../scripts/common/node/folders.ts';
import { PAGELAB, pagelab, scratchFolder } from '../../support/command.ts';

function edited(file, text, slip, kernel = builtInKernel()) {
  const path = `kernel/vm/${file}.ts`;
  expect(kernel[path]).toContain(text);
  return { [path]: kernel[path].replace(text, slip) };
}

const SLEEP = 'yield this.shortage.sleep();';
const ASYNC = ['daemon', '*run(): Sleeps', 'async *run()'];
const NO_RETURN = ['tlb-refill', 'return true;', ''];

// prettier-ignore
test.each([
  ['a misspelt field', ['reverse-map', 'page.dirty = false', 'page.drity = false'], 'ReverseMap.markClean', "Did you mean 'dirty'"],
  ['a misspelt constant', ['address-space', '|= Pte.EXECUTE', '|= Pte.EXEC'], 'AddressSpace.rightsFor', "'EXEC' does not exist"],
  ['a misspelt string', ['tlb-refill', "=== 'store'", "=== 'write'"], 'TlbRefill.refill', 'no overlap'],
  ['a missing return', NO_RETURN, 'TlbRefill.refill', 'lacks ending return'],
  ['missing brackets', ['tlb-refill', '(entry & needed) !==', 'entry & needed !=='], 'TlbRefill.refill', 'arithmetic'],
  ['an async generator', ASYNC, 'PageOutDaemon.run', 'no `async`'],
  ['a lost yield*', ['fault', 'yield* this.gate.enter(', 'this.gate.enter('], 'FaultHandler.handle', 'Write `yield* this.gate.enter(...)`'],
  ['a lost star', ['fault', 'yield* this.gate.enter(', 'yield this.gate.enter('], 'FaultHandler.handle', 'without `yield*`'],
  ['a generator in a callback', ['fault', 'yield* this.gate.enter(process)', '[process].forEach((each) => this.gate.enter(each))'], 'FaultHandler.handle', 'a generator itself'],
  ['a sleep with no yield', ['daemon', SLEEP, 'yield; this.shortage.sleep();'], 'PageOutDaemon.run', 'does not sleep'],
])('the type check names %s, and its function', (_, edit, within, words) => {
  const own = edited(...edit);
  const [first] = problemsInWork(builtInKernel(), own);
  expect(first).toMatchObject({ file: Object.keys(own)[0], within, message: expect.stringContaining(words) });
});

test('the whole kernel draws no problem, nor does that of the first release, but for its own slip', () => {
  const kernel = builtInKernel();
  expect(problemsInWork(kernel, kernel)).toEqual([]);
  const first = packedEdition('0.1.0').kernel;
  const old = edited('address-space', '|= Pte.EXECUTE', '|= Pte.EXEC', first);
  expect(problemsInWork(first, old).map(({ within }) => within)).toEqual(['AddressSpace.rightsFor']);
});

/** A folder of the lab, solved but for the edit. */
function folderWith(lab, edit) {
  const cwd = join(scratchFolder(), 'lab');
  pagelab(['lab', 'start', lab, cwd]);
  const { starter, suite } = JSON.parse(readFileSync(join(cwd, '.pagelab/folder.json'), 'utf8'));
  const write = (files) => Object.entries(files).forEach(([path, text]) => writeFileSync(join(cwd, path), text));
  write({ ...pick(builtInKernel(), Object.keys(starter)), ...edited(...edit) });
  const { name } = suite.tests.find(({ cases }) => cases[0].trial.programs.length > 0);
  return { cwd, name, write };
}

test('a failure has the stack, the last calls, the console and a page, and the debugger opens the same run', () => {
  const logs = "console.table([1]); console.time(); console.log('page %d', pageNumber, { access }); return undefined!;";
  const { cwd, name } = folderWith('software-tlb', ['tlb-refill', 'return true;', logs]);
  const { stdout, status } = pagelab(['lab', 'check', '--only', name, '--report', 'run.html'], { cwd });
  expect(status).toBe(1);
  expect(stdout).toMatch(/no-progress[^]*The kernel's stack[^]*last calls of your functions for page 0x/);
  expect(stdout).toMatch(/tlb-refill.ts:\d+ +TlbRefill.refill\(pid=2, .*access="\w+"\) returned nothing/);
  expect(stdout).toMatch(/console, the last 20 lines of \d+:\n +\[1\]\n +page \d+ \{access: "\w+"\}/);
  expect(readFileSync(join(cwd, 'run.html'), 'utf8')).toContain('no-progress');

  const [finding] = /audit finding after event \d+/.exec(stdout);
  expect(pagelab(['debug', '--test', name], { cwd, input: 'continue\n' }).stdout).toContain(finding);
  const [, command] = /\n +pagelab (debug .*)\n/.exec(stdout);
  expect(pagelab(command.split(' '), { cwd }).stdout).toContain(finding);

  const [launch] = JSON.parse(readFileSync(join(cwd, '.vscode/launch.json'), 'utf8')).configurations;
  const words = launch.runtimeArgs.map((word) => word.replace('${input:test}', name));
  expect(pagelab(words, { cwd }).stderr).toContain(finding);
  expect(existsSync(join(cwd, 'TYPESCRIPT.md'))).toBe(true);
});

test('an async generator fails at once, at its line', () => {
  const { cwd, name } = folderWith('daemon', ASYNC);
  const [{ tests, typeErrors }] = JSON.parse(
    pagelab(['lab', 'check', '--json', '--only', name], { cwd }).stdout,
  ).submissions;
  expect(tests[0].message).toMatch(/^kernel\/vm\/daemon.ts:\d+: an `async` generator/);
  expect(typeErrors[0].within).toBe('PageOutDaemon.run');
  expect(pagelab(['run', '--test', name], { cwd }).stderr).toMatch(
    /stopped at kernel\/vm\/daemon.ts:\d+: an `async` generator/,
  );
});

test('--watch checks again after a save, and a type error alone costs no marks', async () => {
  const { cwd, name, write } = folderWith('software-tlb', NO_RETURN);
  const child = start(process.execPath, [...PAGELAB, 'lab', 'check', '--watch', '--only', name], { cwd });
  onTestFinished(() => void child.kill());
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  const until = (pattern) => expect.poll(() => output, { timeout: 500_000, interval: 200 }).toMatch(pattern);
  await until(/Score: 0\/[^]*Start there/);
  write(edited('tlb-refill', 'return true;', "const unused: number = 'text'; return true;"));
  await until(/Score: (\d+)\/\1\n.*That costs no marks/);
});
