import { describe, expect, test } from 'vitest';
import { judgeCase } from '../../../scripts/course/grading/judge.ts';
import { NO_COUNTS } from '../../../scripts/course/sandbox/counters.ts';
import { Meter } from '../../../scripts/course/sandbox/meter.ts';
import { METERS } from '../../../scripts/course/sandbox/metering.ts';
import { checkImports, transpile } from '../../../scripts/course/sandbox/transpile.ts';

describe('the transpiler', () => {
  test('leaves statements on their lines', async () => {
    const code = await transpile(
      'a.ts',
      'interface A {\n  a: 1;\n}\n\n// why\nexport function f(): void {\n\n  throw 8;\n}',
      'kernel',
    );
    expect(code.split('\n')[7]).toContain('throw 8');
  });

  async function workOf(source: string) {
    const meter = new Meter(Infinity);
    const code = await transpile('a.ts', source, 'student');
    const result = new Function(METERS.step, METERS.items, `${code}; return result;`)(meter.spend, meter.countItems);
    return [meter.work, result];
  }

  test.each([
    ['while (result < 2) result++;', 2, 2],
    ['do result++; while (result < 3);', 3, 3],
    ['outer: for (;;) for (;;) if (++result > 1) break outer; else continue outer;', 4, 2],
    ['for (const x of [4, 5]) result += x;', 2, 9],
    ['for (const key in { a: 1 }) result = key;', 1, 'a'],
    ['function f(n) { return n && f(n - 1) + 1; } result = f(3);', 4, 3],
    ['result = [1, 2, 3].map((x) => ({ x })).findIndex(({ x }) => x > 1);', 5, 1],
    ['result = [7, 8, 9].indexOf(8);', 3, 1],
    ['result = [...new Set([1, 1, 2])].length;', 4, 2],
    ['const none = undefined; result = none?.list.slice(1).includes(2) ?? "while (";', 0, 'while ('],
  ])('counts the work of %s, and changes no result', async (source, work, result) => {
    expect(await workOf(`let result = 0; ${source}`)).toEqual([work, result]);
  });

  test('refuses code that would hide the meter', async () => {
    await expect(workOf('const \\u0024step = () => {};')).rejects.toThrow('a.ts: the name $step is kept');
  });

  test('lets importers see a variable change', async () => {
    const module = { exports: {} as { count: number; bump(): void } };
    const source = 'export let count = 0;\nexport function bump(): void {\n  count++;\n}';
    new Function('module', await transpile('a.ts', source, 'unmetered'))(module);
    module.exports.bump();
    expect(module.exports.count).toBe(1);
  });

  test('names the line of a syntax error, and of an import from outside the kernel', async () => {
    await expect(transpile('kernel/a.ts', '\nlet x = ;', 'student')).rejects.toThrow('kernel/a.ts:2:9: syntax error');
    const code = await transpile('kernel/a.ts', "\n\nimport fs from 'node:fs';\nfs.x();", 'student');
    expect(() => checkImports('kernel/a.ts', code, () => true)).toThrow('kernel/a.ts:3: it imports "node:fs"');
  });
});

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
    expect(verdict('a\nb\n', { pagesCopied: 5 })).toBe('5 frames copied, over the limit of 4: share');
  });

  test('names the first wrong line', () => {
    expect(verdict('a\n')).toBe('line 2 of the output should be "b", but is nothing');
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
      '4 steps of work in the kernel, where there must be 5 or more: why',
    ]);
    expect([21, 22].map((work) => under({ growth: 2, plus: 1, sizes: [8, 64] }, work))).toEqual([
      undefined,
      '22 steps of work in the kernel at size 64, over 2 times the 10 at size 8: why',
    ]);
  });
});
