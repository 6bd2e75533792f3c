// A thread that tries one mutant after another. They are the instructor's own code, so one compartment serves all.

import { parentPort, workerData } from 'node:worker_threads';
import { UserError } from '../../common/user-error.ts';
import { compileModule } from '../../simulation/node/compile-module.ts';
import { KernelModules, lockDown } from '../runner/compartment.ts';
import { judgeCase } from '../runner/judge.ts';
import { observe } from '../runner/observe.ts';
import type { Observation } from '../runner/protocol.ts';
import type { Test } from '../runner/suite.ts';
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
    const { observation } = observe(subject, each.trial, { inBrief: true });
    const failure = judgeCase(each, observation, before);
    before = observation;
    return failure !== undefined;
  });
}

function isCaught({ path, source }: Mutant): boolean {
  try {
    kernel.add({ [path]: compileModule(path, source) });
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

parentPort!.on('message', (mutant: Mutant) => parentPort!.postMessage(isCaught(mutant)));
