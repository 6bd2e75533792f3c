import { describe, expect, test } from 'vitest';
import { judge } from '../../../scripts/course/grading/judge.ts';
import { NO_COUNTS } from '../../../scripts/course/sandbox/counters.ts';
import { namesIn } from '../../../scripts/course/tokens.ts';
import { fingerprintOf } from '../../../scripts/course/sandbox/fingerprint.ts';
import { Meter } from '../../../scripts/course/sandbox/meter.ts';
import { checkImports, LOOP_METER, transpile } from '../../../scripts/course/sandbox/transpile.ts';

describe('the transpiler', () => {
  test('leaves statements on their lines', async () => {
    const code = await transpile(
      'a.ts',
      'interface A {\n  a: 1;\n}\n\n// why\nexport function f(): void {\n\n  throw 8;\n}',
      false,
    );
    expect(code.split('\n')[7]).toContain('throw 8');
  });

  test('meters every kind of loop that can go on for ever, and changes no result', async () => {
    const source = `let n = 0; while (n < 2) n++; do n++; while (n < 4); for (let f = () => { return 1; }; n < 6; ) n += f();
      for (;;) if (++n > 6) break; for (const x of [1]) n += x; done(n, 'while (');`;
    let [turns, results]: [number, unknown[]] = [0, []];
    new Function(LOOP_METER, 'done', await transpile('a.ts', source, true))(
      () => ++turns,
      (...all) => (results = all),
    );
    expect([turns, ...results]).toEqual([3 + 2 + 3 + 1, 8, 'while (']);
  });

  test('lets importers see a variable change', async () => {
    const module = { exports: {} as { count: number; bump(): void } };
    const source = 'export let count = 0;\nexport function bump(): void {\n  count++;\n}';
    new Function('module', await transpile('a.ts', source, false))(module);
    module.exports.bump();
    expect(module.exports.count).toBe(1);
  });

  test('names the line of a syntax error, and of an import from outside the kernel', async () => {
    await expect(transpile('kernel/a.ts', '\nlet x = ;', true)).rejects.toThrow('kernel/a.ts:2:9: syntax error');
    const code = await transpile('kernel/a.ts', "\n\nimport fs from 'node:fs';\nfs.x();", true);
    expect(() => checkImports('kernel/a.ts', code, () => true)).toThrow('kernel/a.ts:3: it imports "node:fs"');
  });
});

test('a fingerprint ignores names, types, comments and layout, but not what the code does', async () => {
  const of = (source: string) => fingerprintOf({ 'a.ts': source }, namesIn({ 'b.ts': 'Pte.USED | Pte.DIRTY' }));
  const original = await of(
    'export class A { f(x: number) { return this.g(x) & Pte.USED; } g(x) { const y = h(x); return y - x * y; } }',
  );
  const disguised =
    'export class A {\n f(e) { /* mine */ return (this.look(e) & Pte.USED) }\n look(p: any) { let q = h(p)\n return q - p * q } }';
  expect(await of(disguised)).toBe(original);
  expect(await of(disguised.replace('USED', 'DIRTY'))).not.toBe(original);
  expect(await of(disguised.replace('q - p', 'p - q'))).not.toBe(original);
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
    judge(expected, { output, counters: { ...counters, ...counts }, work: 0 })?.message;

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
});
