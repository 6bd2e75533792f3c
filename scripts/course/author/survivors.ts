// Finds the mutants of a solution that still earn full marks.

import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Files } from '../../common/files.ts';
import { workerEntry } from '../../common/node/worker-entry.ts';
import type { Suite } from '../runner/suite.ts';
import { modulesOf } from '../../simulation/node/kernel-modules.ts';
import { MEMORY_LIMIT_MIB } from '../runner/node/limits.ts';
import type { Mutant } from './mutants.ts';

export interface Setup {
  readonly suite: Suite;
  /** The solution's whole kernel, as JavaScript. */
  readonly modules: Files;
}

export interface SurvivalOptions {
  readonly jobs: number;
  readonly onTried?: (count: number) => void;
}

function startWorker(workerData: Setup): Worker {
  const { path, execArgv } = workerEntry('scripts/course/author/mutants.worker.ts');
  return new Worker(path, { execArgv, workerData, resourceLimits: { maxOldGenerationSizeMb: MEMORY_LIMIT_MIB } });
}

/** `kernel` is the whole kernel, with the solution in it. */
export async function survivorsOf(
  mutants: readonly Mutant[],
  kernel: Files,
  suite: Suite,
  { jobs, onTried }: SurvivalOptions,
): Promise<Mutant[]> {
  const setup = { suite, modules: await modulesOf(kernel) };
  const survivors = new Set<Mutant>();
  const waiting = mutants.values();
  let tried = 0;

  async function takeTurns(): Promise<void> {
    let worker = startWorker(setup);
    try {
      for (const mutant of waiting) {
        worker.postMessage(mutant);
        try {
          const [isCaught] = await once(worker, 'message');
          if (!isCaught) survivors.add(mutant);
        } catch (error) {
          // The grader would have stopped it too.
          if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
          worker = startWorker(setup);
        }
        onTried?.(++tried);
      }
    } finally {
      await worker.terminate();
    }
  }
  await Promise.all(Array.from({ length: Math.min(jobs, mutants.length) }, takeTurns));
  return mutants.filter((mutant) => survivors.has(mutant));
}
