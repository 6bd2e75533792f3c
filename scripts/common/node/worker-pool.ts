// Shares tasks among worker threads. A worker answers each task that it is sent with one message.

import { once } from 'node:events';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { workerEntry } from './worker-entry.ts';

export interface PoolOptions<Result> extends Pick<WorkerOptions, 'workerData' | 'resourceLimits'> {
  readonly threads: number;
  readonly signal?: AbortSignal;
  /** Gives the result of a task whose worker died, or throws to end all the work. */
  onCrash(error: unknown): Result;
  onDone?(index: number): void;
}

/** The results are in the order of the tasks. A task that had not ended when `signal` came has none. */
export async function runInWorkers<Result>(
  source: string,
  tasks: readonly unknown[],
  { threads, signal, onCrash, onDone, ...options }: PoolOptions<Result>,
): Promise<(Result | undefined)[]> {
  const { path, execArgv } = workerEntry(source);
  const results = tasks.map((): Result | undefined => undefined);
  let next = 0;

  function start(): Worker {
    const worker = new Worker(path, { ...options, execArgv, stdout: true });
    // What a student's kernel prints must not get into the command's results.
    worker.stdout.on('data', (text) => process.stderr.write(text));
    return worker;
  }

  async function work(): Promise<void> {
    let worker: Worker | undefined;
    while (next < tasks.length && !signal?.aborted) {
      const index = next++;
      (worker ??= start()).postMessage(tasks[index]);
      try {
        [results[index]] = await once(worker, 'message', { signal });
      } catch (error) {
        if (signal?.aborted) break;
        worker = undefined;
        results[index] = onCrash(error);
      }
      onDone?.(index);
    }
    await worker?.terminate();
  }

  await Promise.all(Array.from({ length: threads }, work)).finally(() => (next = tasks.length));
  return results;
}
