import { spawn as start } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { PAGELAB, pagelab, scratchFolder, spawn } from '../../../support/command.ts';
import { lineOf } from '../../../support/debugger.ts';
import { plantBug } from '../../../support/planted-bugs.ts';

test.each([
  [
    'loops for ever',
    'for (let spin = 0; spin >= 0; ) spin = (spin + 1) % 9;',
    /the kernel was stopped at kernel\/vm\/eviction.ts:\d+/,
  ],
  ['throws', 'null.field;', /the kernel threw TypeError at kernel\/vm\/eviction.ts:\d+/],
])('a kernel that %s leaves the user at the prompt, with its line, and able to go back', (_, mistake, message) => {
  const cwd = plantBug('exit keeps the page table', scratchFolder());
  const path = join(cwd, 'kernel/vm/eviction.ts');
  writeFileSync(path, readFileSync(path, 'utf8').replace('this.reverseMap.unmapAll(page);', mistake));
  const { stdout, status } = pagelab(['debug', '--kernel', '.', '--frames', 8, 'demo'], {
    cwd,
    timeout: 60_000,
    killSignal: 'SIGKILL',
    input: 'continue\ninfo processes\nreverse-kstep 2\ncontinue\n',
  });
  expect(status).toBe(0);
  expect(stdout.match(new RegExp(message, 'g'))).toHaveLength(2);
  expect(stdout).toMatch(/2 +demo[^]*event \d+: /);
});

test('a script saved by PowerShell runs with no prompt, and a bad command makes the status 2', () => {
  const cwd = scratchFolder({
    script: Buffer.from('\ufeffecho one\r\n\r\n# a comment\r\nnonsense\r\necho two', 'utf16le'),
  });
  expect(pagelab(['debug', '-x', 'script', 'hello'], { cwd })).toMatchObject({ status: 2, stdout: 'one\ntwo\n' });
});

/** What GDB prints for the commands, when it is connected to `source` at its start. */
async function underGdb(source, commands, other = 'int main(void) {}') {
  const cwd = scratchFolder({ 'a.c': source, 'other.c': other });
  pagelab(['cc', 'other.c', '-o', 'other'], { cwd });
  pagelab(['cc', 'a.c', '-o', 'a'], { cwd });
  const server = start(process.execPath, [...PAGELAB, 'debug', '--gdb', '0', '--file', 'other', 'a'], { cwd });
  onTestFinished(() => void server.kill());
  const [place] = /127\.0\.0\.1:\d+/.exec(String(await once(server.stderr, 'data')));
  const script = [`target remote ${place}`, ...commands].flatMap((command) => ['-ex', command]);
  return spawn('gdb-multiarch', ['-batch', '-nx', ...script, 'a'], { cwd, timeout: 60_000 });
}

test('gdb-multiarch reads registers and variables, breaks, watches, steps and steps back', async () => {
  const source =
    'int total;\nint add(int n) {\n  total += n;\n  return total;\n}\nint main(void) {\n  add(3);\n  add(4);\n  return total;\n}\n';
  const commands = [
    'break add',
    'continue',
    'continue',
    'print n',
    'backtrace',
    'next',
    'print total',
    'reverse-stepi',
    'reverse-continue',
    'reverse-continue',
    'print total',
    'delete',
    'watch total',
    'continue',
    'monitor info processes',
    'delete',
    'continue',
  ];
  const { stdout, stderr } = await underGdb(source, commands);
  expect(stdout).toMatch(
    /\$1 = 4[^]*#1 .* main \(\) at .*a.c:8[^]*\$2 = 7[^]*\$3 = 0[^]*New value = 3[^]*exited with code 07/,
  );
  expect(stdout + stderr).toMatch(/2 +a +child of 1/);
});

test('gdb-multiarch starts at _start, survives a watch that is too large, and sees a crash as a signal', async () => {
  const source =
    'int g; char big[8192];\nint peek(int *p) { return *p; }\nint main(void) { big[0] = g = 1; return peek(0); }';
  const commands = [
    'print $pc',
    'stepi',
    'print $pc',
    'watch big',
    'continue',
    'delete',
    'watch g',
    'continue',
    'delete',
  ];
  const { stdout } = await underGdb(source, [...commands, 'continue', 'backtrace', 'continue']);
  expect(stdout).toMatch(
    /\$1 = .*<_start>[^]*\$2 = .*<_start\+4>[^]*New value = 1[^]*received signal SIGSEGV[^]*#1 .* main [^]*terminated with signal SIGSEGV/,
  );
});

test("gdb-multiarch keeps a parent's watchpoint across a stop in its child", async () => {
  const source = `#include <sys/wait.h>
#include <unistd.h>
int counter;
void bump(int n) { counter += n; }
int main(void) {
  bump(1);
  if (fork() == 0) {
    bump(10);
    _exit(7);
  }
  wait(0);
  bump(100);
}`;
  const { stdout } = await underGdb(source, ['watch counter', 'continue', 'break a.c:9', 'continue', 'continue']);
  expect(stdout).toMatch(/New value = 1\n[^]*Breakpoint 2, main [^]*New value = 101/);
});

test("gdb-multiarch's breakpoint does not fire in another program at the same address", async () => {
  const source = `#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>
void only_at_end(int n) {
  printf("end %d\\n", n);
}
int main(void) {
  if (fork() == 0) execl("other", "other", NULL);
  wait(0);
  only_at_end(42);
}`;
  const other = `volatile int sum; int main(void) { ${'sum++; '.repeat(200)} }`;
  const { stdout } = await underGdb(source, ['break only_at_end', 'continue'], other);
  expect(stdout).toContain('only_at_end (n=42)');
});

test('gdb-multiarch reads floating-point registers, and sets variables and registers', async () => {
  const source = `int total;
void stop(void) {}
int main(void) {
  int back;
  __asm__ volatile("li t0, 3\\n fcvt.d.w fs5, t0" ::: "t0");
  stop();
  __asm__ volatile("fcvt.w.d %0, fs5" : "=r"(back));
  return back + total;
}`;
  const commands = ['break stop', 'continue', 'print $fs5', 'set var total = 10', 'set $fs5.double = 8', 'continue'];
  const { stdout } = await underGdb(source, commands);
  expect(stdout).toMatch(/\$1 = .*double = 3}[^]*exited with code 022/);
});

test.each(['run', 'debug'])(
  '%s --inspect waits on the loopback address, and stops at a line of the kernel',
  async (tool) => {
    const server = start(process.execPath, [...PAGELAB, tool, '--inspect-port', '0', '--frames', '16', 'demo']);
    onTestFinished(() => void server.kill('SIGKILL'));
    server.stdin.end('continue\n');
    const [address] = /ws:\/\/127\.0\.0\.1:\S+/.exec(String(await once(server.stderr, 'data')));
    const [, line] = lineOf('vm/eviction.ts', 'this.reverseMap.unmapAll(page);').split(':');
    const client = `
    const socket = new WebSocket(process.argv[1]);
    const send = (method, params) => socket.send(JSON.stringify({ id: 1, method, params }));
    socket.onopen = () => {
      send('Debugger.enable');
      send('Debugger.setBreakpointByUrl', { urlRegex: '/kernel/vm/eviction.ts($|[?])', lineNumber: ${line - 1} });
      send('Runtime.runIfWaitingForDebugger');
    };
    socket.onmessage = ({ data }) => {
      const { method, params } = JSON.parse(data);
      if (method !== 'Debugger.paused') return;
      if (!params.hitBreakpoints?.length) return send('Debugger.resume');
      console.log(params.callFrames[0].functionName);
      process.exit();
    };`;
    const flags = 'WebSocket' in globalThis ? [] : ['--experimental-websocket'];
    expect(spawn(process.execPath, [...flags, '-e', client, address], { timeout: 120_000 }).stdout).toBe('sendOut\n');
  },
);
