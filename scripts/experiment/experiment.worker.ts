// A thread that makes the runs of an experiment, one after another.

import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../host/user-error.ts';
import { explainCrash } from '../run/crash.ts';
import { execute } from '../run/execute.ts';
import { inputFromBytes } from '../run/input.ts';
import type { Finding, Setup, Trial } from './trial.ts';

async function run({ programs, files, input }: Setup, { settings, copies, kernel }: Trial): Promise<Finding> {
  try {
    const plan = {
      programs: Array.from({ length: copies }, () => programs).flat(),
      files,
      settings,
      kernel: kernel === undefined ? undefined : await (await import('../course/load-kernel.ts')).loadKernel(kernel),
    };
    const { outcome, status, stats } = await execute(plan, { input: inputFromBytes(input), write() {}, report() {} });
    return { outcome, status, stats };
  } catch (error) {
    return { outcome: 'failed', error: messageOf(explainCrash(error)) };
  }
}

parentPort!.on('message', async (trial: Trial) => parentPort!.postMessage(await run(workerData, trial)));
