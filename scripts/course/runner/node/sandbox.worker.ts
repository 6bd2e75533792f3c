// The process in which a student's kernel runs. It reads one job as JSON, and writes a line for each test.

import { readFileSync, writeSync } from 'node:fs';
import { compileModule, loadCompiler } from '../../../simulation/node/compile-module.ts';
import { lockDown } from '../compartment.ts';
import { doJob } from '../job.ts';
import type { Message } from '../protocol.ts';
import { dropPrivileges, startWatchdog } from './confine.ts';
import { SPARE, STARTED } from './limits.ts';

const countMessage = startWatchdog();
// A Ctrl-C reaches this process too, and must not pass for the student's failure. The watchdog ends it afterwards.
process.on('SIGINT', () => {});

function send(message: Message): void {
  countMessage();
  const bytes = Buffer.from(`${JSON.stringify(message)}\n`);
  for (let sent = 0; sent < bytes.length;) sent += writeSync(1, bytes, sent);
}

// A spare process has time to spare, and nearly every submission has a file to compile.
if (process.argv.includes(SPARE)) loadCompiler();
lockDown();
const job = JSON.parse(readFileSync(0, 'utf8'));
// A compiler that fails to load is the grader's trouble, and must not become a mark of zero.
if (Object.keys(job.own).some((path) => !Object.hasOwn(job.modules, path))) loadCompiler();
writeSync(2, STARTED);
for (const message of doJob(job, compileModule)) {
  if ('compiled' in message) dropPrivileges();
  send(message);
}
// At once, so that no promise of the kernel's gets a turn.
process.exit(0);
