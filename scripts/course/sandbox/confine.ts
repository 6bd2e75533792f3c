// What the sandbox's process does to itself before it runs a student's code.

import type { ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { Worker } from 'node:worker_threads';
import { MEBIBYTE } from '../../host/input-file.ts';
import { MEMORY_LIMIT_MIB, OUT_OF_MEMORY } from './protocol.ts';

const NOBODY = 65534;

// On a thread of its own, as the kernel may never let go of the main one. It counts typed arrays too, and the
// compiler's process. It also ends a sandbox whose grader has been killed.
const WATCHDOG = String.raw`
  const { existsSync, readFileSync, writeSync } = require('node:fs');
  const compiler = require('node:worker_threads').workerData;
  const parent = process.ppid;
  const hasProc = existsSync('/proc/self/status');
  let ticks = 0;

  function compilerKibibytes(pid) {
    try {
      if (hasProc) return Number(/VmRSS:\s*(\d+)/.exec(readFileSync('/proc/' + pid + '/status', 'latin1'))[1]);
      // Starting ps is slow, and a sound compilation is over before the first time.
      if (++ticks % 25 !== 0) return 0;
      return Number(require('node:child_process').execFileSync('/bin/ps', ['-o', 'rss=', '-p', String(pid)]));
    } catch {
      return 0;
    }
  }

  setInterval(() => {
    const pid = Atomics.load(compiler, 0);
    const bytes = process.memoryUsage.rss() + (pid ? 1024 * compilerKibibytes(pid) : 0);
    const isTooLarge = bytes > ${MEMORY_LIMIT_MIB * MEBIBYTE};
    if (!isTooLarge && process.ppid === parent) return;
    try {
      if (isTooLarge) writeSync(2, '${OUT_OF_MEMORY}');
    } finally {
      // The sandbox leads a group, which the compiler is in. Windows has no groups.
      process.kill(process.platform === 'win32' ? process.pid : -process.pid, 'SIGKILL');
    }
  }, 20);
`;

/** The id of the compiler's process, while there is one. */
const compiler = new Int32Array(new SharedArrayBuffer(4));

/** The process that `startCompiler` starts shares this one's limit on memory. esbuild does not tell its id. */
export function startWatchdog<T>(startCompiler: () => T): T {
  let child: ChildProcess | undefined;
  const onStart = (message: unknown): void => void (child = (message as { process: ChildProcess }).process);
  subscribe('child_process', onStart);
  const result = startCompiler();
  unsubscribe('child_process', onStart);
  Atomics.store(compiler, 0, child?.pid ?? 0);
  new Worker(WATCHDOG, { eval: true, workerData: compiler, execArgv: [], stdout: true, stderr: true }).unref();
  return result;
}

/** After this, modules may no longer be readable, so all must have been loaded, and the compiler stopped. */
export function dropPrivileges(): void {
  Atomics.store(compiler, 0, 0);
  if (process.getuid?.() !== 0) return;
  process.setgroups!([]);
  process.setgid!(NOBODY);
  process.setuid!(NOBODY);
}
