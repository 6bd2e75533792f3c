// One-line mutants of kernel/vm, run as `run --audit` would. This takes a seeded slice; PAGELAB_MUTANTS=all takes every one.

import { expect, test } from 'vitest';
import { audit } from '../../../../scripts/auditor/attach.ts';
import { loadExecutable } from '../../../../scripts/cc/node/executable.ts';
import { mutantsOf } from '../../../../scripts/course/author/mutants.ts';
import { modulesOf } from '../../../../scripts/simulation/node/kernel-modules.ts';
import { builtInCode } from '../../../../scripts/simulation/node/load-kernel.ts';
import { carryOut } from '../../../../scripts/simulation/node/request.ts';
import { describeFailure, suggestDebugger } from '../../../../scripts/cli/run/failure.ts';
import { inputFromBytes } from '../../../../scripts/simulation/input.ts';
import { Linker } from '../../../../scripts/simulation/kernel-code/link.ts';
import { DEFAULT_SETTINGS } from '../../../../scripts/simulation/settings.ts';
import { STACK_DEPTH } from '../../../../scripts/simulation/kernel-code/stack.ts';
import { seeded } from '../../../support/seeded.ts';

const SLICE = 40;
/** Far more than the programs take. A run that comes to it would not have ended. */
const MOST_INSTRUCTIONS = 1e6;
/** Lower than a user's, so that the mutants that loop take less time. */
const WORK_LIMIT = 300_000;
const RUNS = [
  [['demo'], { frames: 12 }],
  [['mapfile', 'cow'], { frames: 10, tlbRefill: 'software', useBits: 'emulated', cluster: 4, prefetch: 2 }],
];

const code = await builtInCode();
const all = mutantsOf(
  Object.fromEntries(Object.entries(code.sources).filter(([path]) => path.startsWith('kernel/vm/'))),
);
const { pick } = seeded(1);
const mutants = process.env.PAGELAB_MUTANTS === 'all' ? all : Array.from({ length: SLICE }, () => pick(all));

/** How the run ended for its programs, and what it said of the kernel. */
async function attempt(linker, [names, given]) {
  const programs = await Promise.all(names.map(async (name) => ({ name, image: (await loadExecutable(name)).image })));
  const settings = {
    ...DEFAULT_SETTINGS,
    engine: 'interpret',
    kernelFrames: 64,
    maxInstructions: MOST_INSTRUCTIONS,
    ...given,
  };
  const [plan, output] = [{ programs, files: [], settings, kernel: linker.kernel(WORK_LIMIT) }, []];
  const host = { input: inputFromBytes(new Uint8Array()), write: (_, bytes) => output.push(bytes), report() {} };
  let recording;
  try {
    const result = await carryOut(plan, host, [() => ((recording = { plan, inputs: [] }), {}), audit]);
    const lines = Buffer.concat(output).toString().split('\n').sort();
    const ending = JSON.stringify([result.outcome, lines, result.stats.processes.map(({ status }) => status).sort()]);
    return { outcome: result.outcome, ending, said: suggestDebugger(result, names) ?? '' };
  } catch (error) {
    return { outcome: 'failed', said: [...describeFailure(error, recording, names)].join('\n') };
  }
}

test('no mutant hangs, and none changes what a program prints or how it ends without a way into the debugger', async () => {
  Error.stackTraceLimit = STACK_DEPTH;
  const right = [];
  for (const run of RUNS) right.push(await attempt(new Linker(code), run));
  expect(right.map(({ outcome, said }) => outcome + said)).toEqual(['finished', 'finished']);

  const [unexplained, counts] = [[], { mutants: mutants.length, changed: 0, namingTheFile: 0 }];
  for (const { path, line, change, source } of mutants) {
    const sources = { ...code.sources, [path]: source };
    const linker = new Linker({ ...code, sources, modules: await modulesOf(sources) });
    for (const [index, run] of RUNS.entries()) {
      const { outcome, ending, said } = await attempt(linker, run);
      if (ending === right[index].ending) continue;
      counts.changed++;
      if (said.includes(path)) counts.namingTheFile++;
      if (outcome === 'limit' || !/\n {2}pagelab (debug|run --inspect) .*$/.test(said))
        unexplained.push(`${path}:${line} ${change}: ${ending}`);
      break;
    }
  }
  if (mutants === all) console.log(counts);
  expect(unexplained).toEqual([]);
  expect(counts.changed).toBeGreaterThan(mutants.length / 5);
}, 3_600_000);
