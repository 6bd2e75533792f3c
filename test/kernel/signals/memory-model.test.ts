import { expect, test } from 'vitest';
import { handlerSteps, stepper } from '../../support/handler-workload.ts';
import { runChecked } from '../../support/programs.ts';
import { randomSettings } from '../../support/workload.ts';

const runSteps = (seed: number, settings) =>
  runChecked(stepper, { files: { steps: handlerSteps(seed, 40) }, kernelFrames: 128, ...settings });

test.each([4, 7, 64])('handlers that map, protect and jump out agree with the model in %i frames', async (frames) => {
  const { stdout, of } = await runSteps(frames, { frames });
  expect(stdout).toBe('right\n');
  expect(of('signal-return').length).toBeGreaterThan(10);
  expect(of('signal').length).toBeGreaterThan(of('signal-return').length);
});

test('they agree under random combinations of all options', async () => {
  for (let seed = 100; seed < 102; seed++) {
    expect([seed, (await runSteps(seed, randomSettings(seed))).stdout]).toEqual([seed, 'right\n']);
  }
});
