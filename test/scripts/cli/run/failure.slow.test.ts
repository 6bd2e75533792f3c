import { execFileSync, spawn as start } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../../../scripts/common/node/package-root.ts';
import { PAGELAB, pagelab, scratchFolder } from '../../../support/command.ts';

/** A folder whose kernel has `mistake` in place of `text`. */
function brokenKernel(file, text, mistake) {
  const cwd = scratchFolder();
  cpSync(packagePath('kernel'), join(cwd, 'kernel'), { recursive: true });
  const source = readFileSync(join(cwd, 'kernel', file), 'utf8');
  expect(source).toMatch(text);
  writeFileSync(join(cwd, 'kernel', file), source.replace(text, mistake));
  return cwd;
}

const inEviction = (mistake) => ['vm/eviction.ts', 'this.reverseMap.unmapAll(page);', mistake];

// prettier-ignore
test.each([
  ['loops', inEviction('for (;;) try { this.reverseMap.isUsed(page); } catch {}'), /stopped at kernel\/vm\/eviction.ts:\d+: it has made [\d,]+ calls/, 'Eviction.sendOut'],
  ['recurses', inEviction('this.sendOut(page, cause, reason);'), /threw RangeError at kernel\//, 'Eviction.sendOut'],
  ['panics', inEviction('page.frame = undefined; page.heldFrame;'), /kernel panic at kernel\/vm\/page.ts/, 'Eviction.sendOut'],
  ['throws', inEviction('page.no.such;'), /threw TypeError at kernel\/vm\/eviction.ts/, 'Eviction.sendOut'],
  ['offers the CPU for ever', ['vm/daemon.ts', 'yield this.shortage.sleep();', 'yield this.shortage.sleep(); for (;;) yield;'], /stopped at kernel\/vm\/daemon.ts/, 'PageOutDaemon.run'],
  ['meets a machine check', ['vm/mapper.ts', 'this.table.set(pageNumber, 0);', 'this.table.set(pageNumber, 0.5);'], /machine check at kernel\/vm\/page-table.ts:\d+: (?!machine)/, 'Mapper.unmap'],
  ['serves a trap for ever', ['vm/fault.ts', 'space.map(region, pageNumber, page, access);', "if (access !== 'fetch') $&"], /10,000 times in a row, now with page-fault at pc 0x\w+, fetching[^]*no-progress/, 'Traps.serve'],
])('a kernel that %s ends with the cause, the stack, the history and a command that leads there', (_, edit, cause, caller) => {
  const cwd = brokenKernel(...edit);
  const { status, stderr } = pagelab(['run', '-q', '--kernel', '.', '--frames', 16, 'demo'], { cwd });
  expect(status).toBe(125);
  expect(stderr).toMatch(cause);
  expect(stderr).toMatch(new RegExp(`The kernel's stack[^]*kernel/\\S+ +${caller}[^]*(What happened to|What the machine did before the finding)[^]*kernel/\\S+\\.ts:\\d+ `));

  const [, command] = /\n {2}pagelab (debug .*)\n$/.exec(stderr);
  const { stdout } = pagelab(command.split(' '), { cwd, input: 'backtrace\n' });
  expect(stdout).toMatch(new RegExp(`^#\\d+ ${caller}\\(`, 'm'));
});

test.each([
  ["panic('no wording to go by', 3);", /What happened to frame 3:/],
  ["panic('frame 3 is only mentioned');", /What happened to .*, which the kernel handled last:/],
])('the history after %s is of the frame that the error carries, whatever its message says', (call, title) => {
  const cwd = brokenKernel(
    'vm/eviction.ts',
    /^([^]*?)this\.reverseMap\.unmapAll\(page\);/,
    `import { panic as stop } from '../panic.ts';\n$1${call.replace('panic', 'stop')}`,
  );
  expect(pagelab(['run', '-q', '--kernel', '.', '--frames', 16, 'demo'], { cwd }).stderr).toMatch(title);
});

test.each([
  ['int helper(void);\nint main(void) { return helper(); }\n', true],
  ['int helper(void) { return 0; }\n', true],
  ['int main(void) { return missing; }\n', false],
])('a second source file gets the hint about `pagelab cc` only when a symbol is undefined: %j', (source, hasHint) => {
  const { stderr } = pagelab(['run', 'a.c', 'b.c'], { cwd: scratchFolder({ 'a.c': source }) });
  expect(stderr).toContain('a.c');
  expect(stderr.includes('`pagelab cc` joins several files')).toBe(hasHint);
});

test("the kernel's console is heard once, however often the run is made again", () => {
  const cwd = brokenKernel(...inEviction("console.log('evicting', page.id); page.no.such;"));
  const words = ['--kernel', '.', '--frames', 16, 'demo'];
  expect(pagelab(['run', ...words], { cwd }).stdout.match(/evicting/g)).toHaveLength(1);
  expect(
    pagelab(['debug', ...words], { cwd, input: 'continue\nreverse-step\ncontinue\n' }).stdout.match(/^evicting/gm),
  ).toHaveLength(1);
});

test.each(['run', 'debug'])('%s stops a loop in a file that an own policy imports', (tool) => {
  const cwd = scratchFolder({
    'spin.ts': 'export function spin(): number {\n  for (;;);\n}\n',
    'mine.ts':
      "import { spin } from './spin.ts';\nexport default class {\n  admit() {}\n  remove() {}\n  evict() {\n    return spin();\n  }\n}\n",
  });
  const { stdout, stderr } = pagelab([tool, '--policy', './mine.ts', '--frames', 16, 'demo'], {
    cwd,
    input: 'continue\n',
  });
  expect(stdout + stderr).toMatch(/calls and turns of loops since a program last made progress .*\(\.\/mine.ts:6\)/);
});

test.each([
  ['run', 'SIGINT'],
  ['run', 'SIGTERM'],
  ['debug', 'SIGTERM'],
])('%s ends on %s while the kernel is in a loop, however high its limit', async (tool, signal) => {
  const cwd = brokenKernel(...inEviction("process.getBuiltinModule('node:fs').writeSync(2, 'looping'); for (;;);"));
  const child = start(
    process.execPath,
    [...PAGELAB, tool, '--kernel', '.', '--max-kernel-work', '1000000000000000', '--frames', '16', 'demo'],
    { cwd },
  );
  onTestFinished(() => void child.kill('SIGKILL'));
  child.stdin.end('continue\n');
  await once(child.stderr, 'data');
  child.kill(signal);
  const [status, endedBy] = await once(child, 'exit');
  expect(endedBy ?? status).toBe(signal);
});

test('a signal that comes during a loop ends the run once the loop is stopped, with no replay', async () => {
  const wait = "const fs = process.getBuiltinModule('node:fs'); fs.writeSync(2, 'looping'); fs.readFileSync('gate');";
  const cwd = brokenKernel(...inEviction(`${wait} for (;;);`));
  execFileSync('mkfifo', ['gate'], { cwd });
  const child = start(process.execPath, [...PAGELAB, 'run', '--kernel', '.', '--frames', '16', 'demo'], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child.stderr, 'data');
  child.kill('SIGTERM');
  writeFileSync(join(cwd, 'gate'), '');
  expect(await once(child, 'exit')).toEqual([130, null]);
});
