import { expect, test } from 'vitest';
import { measureSlowness, usualSeconds } from '../../../scripts/course/runner/backstop.ts';
import { superviseJob } from '../../../scripts/course/runner/supervise.ts';

const trial = (steps: number, more = {}) => ({ programs: [], budget: { steps, instructions: 0 }, ...more }) as never;

test('the backstop grows with the work of the reference, from 30 s', () => {
  expect([[trial(2e6)], [trial(2e6), trial(1e8)]].map(usualSeconds)).toEqual([30, 300]);
});

test('a host that takes twice as long is twice as slow, and a fast host counts as a usual one', () => {
  const slowness = (tick: number, time = 0) => measureSlowness(() => (time += tick));
  expect(slowness(0.004) / slowness(0.002)).toBeCloseTo(2, 0);
  expect(slowness(0.00009)).toBe(1);
});

async function stoppedAfter(...interims: object[]) {
  const tests = [[trial(1), trial(1, { probe: { name: 'probes/hand.ts', args: ['8'] } })]];
  const messages = [
    { compiled: true },
    ...interims.map((interim) => ({ interim, hasFailed: 'failure' in interim })),
  ] as never;
  return (await superviseJob({ tests }, async () => ({ messages, death: 'time ran out' }))).observations[0];
}

test('a stop keeps the cases that had ended, and names the one that had not', async () => {
  expect(await stoppedAfter({ output: 'a' })).toMatchObject([
    { output: 'a' },
    { failure: { kind: 'backstop', message: 'Case 2 of 2 (probes/hand.ts 8) was stopped, because time ran out.' } },
  ]);
});

test('a stop while a failure is being explained does not change the diagnosis', async () => {
  expect(await stoppedAfter({ failure: { kind: 'crash', message: 'no frame' } })).toMatchObject([
    { failure: { kind: 'crash', message: expect.stringMatching(/^no frame\n.*time ran out/) } },
  ]);
});

test.each([
  [true, 3],
  [false, 2],
])('stops cost the later tests their run only if no failure was known (known: %s)', async (hasFailed, expected) => {
  const tests = Array(3).fill([trial(1), trial(1)]);
  let sandboxes = 0;
  const messages = [{ compiled: true }, { interim: {}, hasFailed }] as never;
  await superviseJob({ tests }, async () => (sandboxes++, { messages, death: 'time ran out' }));
  expect(sandboxes).toBe(expected);
});
