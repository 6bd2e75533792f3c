// Shares the runs of an experiment among worker threads.

import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../common/user-error.ts';
import { workerEntry } from '../../common/node/worker-entry.ts';
import type { Finding, Setup, Trial } from './trial.ts';

export interface Crew {
  readonly threads: number;
  readonly signal: AbortSignal;
  readonly onFinding: (index: number) => void;
}

/** In the order of `trials`. Those that had not ended when `signal` came are missing. */
export async function runAll(
  setup: Setup,
  trials: readonly Trial[],
  { threads, signal, onFinding }: Crew,
): Promise<(Finding | undefined)[]> {
  const { path, execArgv } = workerEntry('scripts/cli/experiment/experiment.worker.ts');
  const findings = trials.map((): Finding | undefined => undefined);
  let next = 0;

  async function work(): Promise<void> {
    let worker: Worker | undefined;
    while (next < trials.length && !signal.aborted) {
      const index = next++;
      if (!worker) {
        worker = new Worker(path, { execArgv, workerData: setup, stdout: true });
        // What a student's kernel prints must not get into the results.
        worker.stdout.on('data', (text) => process.stderr.write(text));
      }
      worker.postMessage(trials[index]);
      try {
        [findings[index]] = await once(worker, 'message', { signal });
      } catch (error) {
        if (signal.aborted) break;
        findings[index] = { outcome: 'failed', error: messageOf(error) };
        worker = undefined;
      }
      onFinding(index);
    }
    await worker?.terminate();
  }

  await Promise.all(Array.from({ length: Math.min(threads, trials.length) }, work));
  return findings;
}
