// What the sandbox's process does to itself before it runs a student's code.

import { Worker } from 'node:worker_threads';
import { MEBIBYTE } from '../../../common/bytes.ts';
import { MEMORY_LIMIT_MIB, OUT_OF_MEMORY } from './limits.ts';

const NOBODY = 65534;

// On a thread of its own, as the kernel may never let go of the main one. It counts typed arrays too.
// It also ends a sandbox whose grader has been killed.
const WATCHDOG = `
  const parent = process.ppid;
  setInterval(() => {
    const isTooLarge = process.memoryUsage.rss() > ${MEMORY_LIMIT_MIB * MEBIBYTE};
    if (!isTooLarge && process.ppid === parent) return;
    try {
      if (isTooLarge) require('node:fs').writeSync(2, '${OUT_OF_MEMORY}');
    } finally {
      process.kill(process.pid, 'SIGKILL');
    }
  }, 20);
`;

export function startWatchdog(): void {
  new Worker(WATCHDOG, { eval: true, execArgv: [], stdout: true, stderr: true }).unref();
}

/** After this, modules may no longer be readable, so all must have been loaded. */
export function dropPrivileges(): void {
  if (process.getuid?.() !== 0) return;
  process.setgroups!([]);
  process.setgid!(NOBODY);
  process.setuid!(NOBODY);
}
