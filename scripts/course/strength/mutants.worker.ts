// A thread that tries one mutant after another. They are the instructor's own code, so one compartment serves all.

import { parentPort, workerData } from 'node:worker_threads';
import { UserError } from '../../host/user-error.ts';
import { judgeCase } from '../grading/judge.ts';
import type { Test } from '../lab/suite.ts';
import { KernelModules, lockDown } from '../sandbox/compartment.ts';
import { observe } from '../sandbox/observe.ts';
import type { Observation } from '../sandbox/protocol.ts';
import { transpile } from '../sandbox/transpile.ts';
import type { Mutant } from './mutants.ts';
import type { Setup } from './survivors.ts';

const { suite, modules }: Setup = workerData;
lockDown();
const kernel = new KernelModules();
kernel.add({ ...modules, ...suite.probes });
const subject = { load: kernel.load, executables: suite.executables, own: {} };
let tests = [...suite.tests];

function fails({ cases }: Test): boolean {
  let before: Observation | undefined;
  return cases.some((each) => {
    const observation = observe(subject, each.trial, { inBrief: true });
    const failure = judgeCase(each, observation, before);
    before = observation;
    return failure !== undefined;
  });
}

async function isCaught({ path, source }: Mutant): Promise<boolean> {
  try {
    kernel.add({ [path]: await transpile(path, source, 'student') });
    const catcher = tests.find(fails);
    // The next mutant is of a line nearby, and the same test is likely to catch it.
    if (catcher) tests = [catcher, ...tests.filter((test) => test !== catcher)];
    return catcher !== undefined;
  } catch (error) {
    if (error instanceof UserError) return true;
    throw error;
  } finally {
    kernel.add({ [path]: modules[path] });
  }
}

parentPort!.on('message', async (mutant: Mutant) => parentPort!.postMessage(await isCaught(mutant)));
