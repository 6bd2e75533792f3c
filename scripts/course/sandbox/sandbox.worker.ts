// The process in which a student's kernel runs. It reads one job, and writes a line for each trial.

import { writeSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { UserError } from '../../host/user-error.ts';
import { compileKernel, lockDown } from './compartment.ts';
import { dropPrivileges, startWatchdog } from './confine.ts';
import { esbuild } from './esbuild.ts';
import { fingerprintOf } from './fingerprint.ts';
import { observe } from './observe.ts';
import type { Job, Message } from './protocol.ts';
import { checkImports, transpile } from './transpile.ts';

function send(message: Message): void {
  const bytes = Buffer.from(`${JSON.stringify(message)}\n`);
  for (let sent = 0; sent < bytes.length;) sent += writeSync(1, bytes, sent);
}

async function work(job: Job): Promise<void> {
  const { own, modules, trials } = job;
  const all = { ...modules };
  for (const [path, source] of Object.entries(own)) all[path] = await transpile(path, source, true);
  for (const path of Object.keys(own)) checkImports(path, all[path], (target) => Object.hasOwn(all, target));
  const fingerprint = await fingerprintOf(own, modules);
  await esbuild.stop();

  dropPrivileges();
  const load = compileKernel(all);
  send({ fingerprint });
  for (const trial of trials) send(observe(load, trial, job));
  // At once, so that no promise of the kernel's gets a turn.
  process.exit(0);
}

// While the grader is still putting the job together. Empty text makes esbuild start its own process.
const esbuildIsReady = esbuild.transform('');
startWatchdog();
lockDown();
await esbuildIsReady;
try {
  await work((await json(process.stdin)) as Job);
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  send({ refusal: error.message });
  process.exit(0);
}
