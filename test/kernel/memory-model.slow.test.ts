import { expect, test } from 'vitest';
import { run } from '../../scripts/library.ts';
import { hostileSettings, POLICIES, randomSettings, workload } from '../support/workload.ts';

const NO_LEAKS = { frames: 0, swapSlots: 0, kernelFrames: 0 };
const seeds = (first: number, count: number) => Array.from({ length: count }, (_, i) => first + i);
const workloads = seeds(0, 12).map((seed) => workload(seed, 80));
const runWorkload = (seed: number, settings) =>
  run({ programs: [workloads[seed % workloads.length]], kernelFrames: 128, ...settings });

async function expectRight(seed: number, settings) {
  const { stdout, stats } = await runWorkload(seed, settings);
  expect({ seed, stdout, leaked: stats.leaked }).toEqual({ seed, stdout: 'right\n', leaked: NO_LEAKS });
  return stats;
}

test('random forks, mappings, loads and stores agree with a plain model of memory in 4 to 64 frames', async () => {
  for (const seed of seeds(0, 24)) await expectRight(seed, { frames: [4, 5, 7, 16, 64][seed % 5] });
});

test.each(POLICIES)('they agree under %s, with global and with local replacement', async (policy) => {
  const seed = POLICIES.indexOf(policy);
  expect((await expectRight(seed, { policy, frames: 4 })).evictions).toBeGreaterThan(0);
  await expectRight(seed + 1, { policy, frames: 12, allocation: 'equal' });
});

test('they agree under random combinations of all options, and both engines count alike', async () => {
  for (const seed of seeds(100, 30)) {
    const translated = await expectRight(seed, randomSettings(seed));
    expect(await expectRight(seed, { ...randomSettings(seed), engine: 'interpret' })).toEqual(translated);
  }
});

test('disk errors, full swap and an empty kernel pool end processes, but never show one a wrong value', async () => {
  let kills = 0;
  for (const seed of seeds(200, 30)) {
    const { outcome, stdout, stats, messages } = await runWorkload(seed, hostileSettings(seed));
    expect({ seed, outcome, leaked: stats.leaked }).toEqual({ seed, outcome: 'finished', leaked: NO_LEAKS });
    expect(stdout).not.toContain('wrong');
    kills += messages.filter((message) => /SIGBUS|SIGKILL/.test(message)).length;
  }
  expect(kills).toBeGreaterThan(0);
});
