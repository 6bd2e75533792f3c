// The process in which a student's kernel runs. It reads one job, and writes a line for each trial.

import { readFileSync, writeSync } from 'node:fs';
import { UserError } from '../../host/user-error.ts';
import { filesWhere } from '../lab/editable.ts';
import { KernelModules, lockDown } from './compartment.ts';
import { dropPrivileges, startWatchdog } from './confine.ts';
import { esbuild } from './esbuild.ts';
import { checkNesting } from './nesting.ts';
import { type Job, type Message, STARTED } from './protocol.ts';
import { runTest } from './run-test.ts';
import { checkImports, transpileAll, valueOrThrow } from './transpile.ts';

function send(message: Message): void {
  const bytes = Buffer.from(`${JSON.stringify(message)}\n`);
  for (let sent = 0; sent < bytes.length;) sent += writeSync(1, bytes, sent);
}

async function work(): Promise<void> {
  // Empty text makes esbuild start its own process, which then works while this one does.
  const esbuildIsReady = startWatchdog(() => esbuild.transform(''));
  lockDown();

  const job: Job = JSON.parse(readFileSync(0, 'utf8'));
  const { own, modules, executables, probes, tests } = job;
  const unseen = filesWhere(own, (path) => !Object.hasOwn(modules, path));
  for (const [path, source] of Object.entries(unseen)) checkNesting(path, source);
  const compiling = Promise.allSettled([transpileAll(unseen, 'student')]);
  const kernel = new KernelModules();
  kernel.add({ ...modules, ...probes });
  await esbuildIsReady;
  writeSync(2, STARTED);
  const compiled = valueOrThrow((await compiling)[0]);
  await esbuild.stop();
  const exists = (path: string): boolean => Object.hasOwn(own, path) || Object.hasOwn(modules, path);
  for (const [path, code] of Object.entries(compiled)) checkImports(path, code, exists);

  dropPrivileges();
  kernel.add(compiled);
  send({ compiled: true });
  const subject = { load: kernel.load, executables, own, insight: job.withNotes ? kernel.insightInto(own) : undefined };
  for (const trials of tests) send({ observations: runTest(subject, trials) });
  // At once, so that no promise of the kernel's gets a turn.
  process.exit(0);
}

work().catch((error: unknown) => {
  if (!(error instanceof UserError)) throw error;
  send({ refusal: error.message });
  process.exit(0);
});
