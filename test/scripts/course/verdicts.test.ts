import { describe, expect, test } from 'vitest';
import { NO_COUNTS } from '../../../scripts/course/runner/counters.ts';
import { judgeCase } from '../../../scripts/course/runner/judge.ts';
import { Meter } from '../../../scripts/course/runner/meter.ts';

test("an error of the host's ends the run even if the kernel catches it, and the kernel never holds it", () => {
  const [meter, error] = [new Meter(100), new Error('of the host')];
  let caught: unknown;
  const kernel = () => {
    try {
      meter.guard(() => {
        throw error;
      })();
    } catch (thrown) {
      caught = thrown;
    }
  };
  expect(() => meter.enter(kernel)).toThrow(error);
  expect(caught).not.toBe(error);
  expect(Object.isFrozen(caught)).toBe(true);
});

describe('the verdict', () => {
  const counters = { ...NO_COUNTS, instructions: 50, pagesCopied: 3 };
  const limits = [{ counter: 'pagesCopied', most: 4, why: 'share' }];
  const expected = { output: 'a\nb\n', counters, limits, trial: { programs: [{}] } } as never;
  const verdict = (output: string, counts = {}) =>
    judgeCase(expected, { output, counters: { ...counters, ...counts }, steps: 0 })?.message;

  test('is a pass up to the limit, and no further', () => {
    expect(verdict('a\nb\n', { pagesCopied: 4 })).toBeUndefined();
    expect(verdict('a\nb\n', { pagesCopied: 5 })).toBe(
      'The machine counted 5 frames copied, which is over the limit of 4 (share).',
    );
  });

  test('names the first wrong line', () => {
    expect(verdict('a\n')).toBe('Line 2 of the output should be "b", but is nothing.');
  });

  test('fails the right output if the programs did not do the work', () => {
    expect(verdict('a\nb\n', { instructions: 0 })).toContain('the machine counted 0 instructions');
  });

  test('holds a count to a lower bound, and to its growth since the smaller size', () => {
    const withWork = (work: number) => ({ output: 'a\nb\n', counters: { ...counters, work }, steps: 0 });
    const under = (limit, work: number) =>
      judgeCase({ ...expected, limits: [{ counter: 'work', why: 'why', ...limit }] }, withWork(work), withWork(10))
        ?.message;
    expect([5, 4].map((work) => under({ least: 5 }, work))).toEqual([
      undefined,
      'The machine counted 4 steps of work in the kernel, but the test needs 5 or more (why).',
    ]);
    expect([21, 22].map((work) => under({ growth: 2, plus: 1, sizes: [8, 64] }, work))).toEqual([
      undefined,
      'The machine counted 22 steps of work in the kernel at size 64, which is over 2 times the 10 at size 8 (why).',
    ]);
  });
});
