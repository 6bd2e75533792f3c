// Starts the sandbox's processes. Each takes a while to get ready, so one can be started before its job is known.

import { type ChildProcessWithoutNullStreams as Child, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { packagePath } from '../../../common/node/package-root.ts';
import { workerEntry } from '../../../common/node/worker-entry.ts';
import { SPARE } from './limits.ts';

let spare: Child | undefined;

/** It gets no flag of V8's, as any of them makes Node compile its own modules anew at each start. */
function startProcess(...args: string[]): Child {
  const { path, execArgv } = workerEntry('scripts/course/runner/node/sandbox.worker.ts');
  // One helper thread, as every core may have a sandbox of its own.
  const flags = ['--v8-pool-size=1', ...execArgv];
  return spawn(process.execPath, [...flags, path, ...args], {
    env: {},
    cwd: packagePath(),
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
  });
}

const handlesOf = (child: Child): (Child | Socket)[] => [child, ...(child.stdio as unknown as Socket[])];

/** A spare that is never taken does not keep the grader from ending. */
export function startSpareProcess(): Child {
  if (spare) return spare;
  const child = (spare = startProcess(SPARE));
  const forget = (): void => void (spare === child && (spare = undefined));
  child.once('error', forget).once('exit', forget);
  for (const handle of handlesOf(child)) handle?.unref();
  return child;
}

/** No process serves twice. */
export function takeProcess(): Child {
  const child = spare ?? startProcess();
  spare = undefined;
  for (const handle of handlesOf(child)) handle?.ref();
  return child;
}

export function dismiss(child: Child): void {
  child.kill('SIGKILL');
  for (const handle of handlesOf(child)) handle?.unref();
}
