import { describe, expect, test } from 'vitest';
import { compileModule } from '../../../../scripts/simulation/node/compile-module.ts';
import { Meter } from '../../../../scripts/course/runner/meter.ts';
import { METERS } from '../../../../scripts/simulation/kernel-code/metering.ts';
import { checkImports, transpile } from '../../../../scripts/simulation/kernel-code/transpile.ts';

describe('the transpiler', () => {
  test('leaves statements on their lines', () => {
    const code = transpile(
      'a.ts',
      'interface A {\n  a: 1;\n}\n\n// why\nexport function f(): void {\n\n  throw 8;\n}',
      'kernel',
    );
    expect(code.split('\n')[7]).toContain('throw 8');
  });

  function workOf(source: string) {
    const meter = new Meter(Infinity);
    const code = transpile('a.ts', source, 'student');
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
  ])('counts the work of %s, and changes no result', (source, work, result) => {
    expect(workOf(`let result = 0; ${source}`)).toEqual([work, result]);
  });

  test('refuses code that would hide the meter', () => {
    expect(() => workOf('const \\u0024step = () => {};')).toThrow('a.ts: the name $step is kept');
  });

  test('lets importers see a variable change', () => {
    const module = { exports: {} as { count: number; bump(): void } };
    const source = 'export let count = 0;\nexport function bump(): void {\n  count++;\n}';
    new Function('module', 'exports', transpile('a.ts', source, 'unmetered'))(module, module.exports);
    module.exports.bump();
    expect(module.exports.count).toBe(1);
  });

  test('names the line of a syntax error, and of an import from outside the kernel', () => {
    expect(() => transpile('kernel/a.ts', '\nlet x = ;', 'student')).toThrow('kernel/a.ts:2:9: syntax error');
    const code = transpile('kernel/a.ts', "\n\nimport fs from 'node:fs';\nfs.x();", 'student');
    expect(() => checkImports('kernel/a.ts', code, () => true)).toThrow('kernel/a.ts:3: it imports "node:fs"');
    expect(() => transpile('kernel/a.ts', 'let x;\nlet x;', 'student')).toThrow('kernel/a.ts:2: syntax error');
  });

  test('leaves nothing that the sandbox would take for an import or for a comment of HTML', () => {
    const source = 'let i = 3, result = 0; /* a --> b\n import(c) */\nwhile (i-->0) result++; // <!-- d';
    expect(transpile('a.ts', source, 'student')).not.toMatch(/-->|<!--|import/);
    expect(workOf(source)).toEqual([3, 3]);
  });

  test.each([
    'namespace N {\n  export const a = 5;\n}\nconst result = N.a;',
    'class A {\n  accessor a = 5;\n}\nconst result = new A().a;',
    'const five = () => () => 5;\nclass A { @five a = 1; }\n\nconst result = new A().a;',
  ])('takes the rare syntax of %j on the command line, and refuses it by its line elsewhere', (source) => {
    const code = compileModule('a.ts', source, 'unmetered');
    expect(new Function('module', `${code}; return result;`)({})).toBe(5);
    expect(code.split('\n')[3]).toContain('const result');
    expect(() => transpile('a.ts', source, 'student')).toThrow(/^a\.ts:[12]: namespaces, decorators/);
  });

  test('does not take names and comments for that syntax', () => {
    const source =
      '/** @param a */\nlet result = 0;\nfor (const module of [4]) result = module as number; // namespace N {';
    expect(workOf(source)).toEqual([1, 4]);
  });
});
