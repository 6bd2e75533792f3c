// What the sandbox's process does to itself before it runs a student's code.

import { Worker } from 'node:worker_threads';
import { MEBIBYTE } from '../../../common/bytes.ts';
import { HEARTBEAT_FD, MEMORY_LIMIT_MIB, OUT_OF_MEMORY } from './limits.ts';

const NOBODY = 65534;

// The watchdog has a thread of its own, because the kernel may never let go of the main one. It ends a sandbox that is
// too large, typed arrays included, or whose grader has been killed. It also sends the heartbeats, but never waits for
// a grader that does not read them.
const WATCHDOG = `
  const fs = require('node:fs');
  const sent = require('node:worker_threads').workerData;
  const parent = process.ppid;
  setInterval(() => {
    const isTooLarge = process.memoryUsage.rss() > ${MEMORY_LIMIT_MIB * MEBIBYTE};
    if (!isTooLarge && process.ppid === parent) return;
    try {
      if (isTooLarge) fs.writeSync(2, '${OUT_OF_MEMORY}');
    } finally {
      process.kill(process.pid, 'SIGKILL');
    }
  }, 20);

  let [messages, start] = [];
  const heartbeat = setTimeout(() => {
    if (messages !== sent[0]) [messages, start] = [sent[0], process.cpuUsage()];
    const { user, system } = process.cpuUsage(start);
    fs.write(${HEARTBEAT_FD}, messages + ' ' + (user + system) / 1e6 + '\\n', () => heartbeat.refresh());
  }, 200);
`;

/** Returns the function to call before each message to the grader. */
export function startWatchdog(): () => void {
  const sent = new Int32Array(new SharedArrayBuffer(4));
  new Worker(WATCHDOG, { eval: true, workerData: sent, execArgv: [], stdout: true, stderr: true }).unref();
  return () => void sent[0]++;
}

/** After this, modules may no longer be readable, so all must have been loaded. */
export function dropPrivileges(): void {
  if (process.getuid?.() !== 0) return;
  process.setgroups!([]);
  process.setgid!(NOBODY);
  process.setuid!(NOBODY);
}
