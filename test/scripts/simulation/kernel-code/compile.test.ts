import { describe, expect, test } from 'vitest';
import { Meter } from '../../../../scripts/course/runner/meter.ts';
import { placesIn } from '../../../../scripts/simulation/kernel-code/stack.ts';
import { compileModule } from '../../../../scripts/simulation/node/compile-module.ts';
import { runModules } from '../../../support/modules.ts';
import { VALID_PROGRAMS } from './valid-programs.ts';

test.each(VALID_PROGRAMS)('runs $about', ({ files, result }) => {
  expect(runModules(files).result).toEqual(result);
  expect(runModules(files, { isTraced: true }).result).toEqual(result);
});

describe('a file with a type error still runs', () => {
  const types = "export interface T {}\nthrow new Error('this file need not run');";
  test.each([
    ['a type imported without `type`', "import { T } from './types.ts'; const t: T = 1;"],
    ['a type passed on without `type`', "import { T } from './types.ts'; type U = T; export { U }; export default U;"],
    ['an unused import of something that is not there', "import fs from 'node:fs'; import { x } from './gone.ts';"],
    ['a name that is imported twice', "import { a } from './a.ts'; import { a } from './a.ts'; a.toFixed();"],
    ['a name that is not exported', "import { b } from './a.ts'; export { c } from './a.ts'; if (b) throw b;"],
    ['two functions with one name', 'function f() { throw 1; } function f() {} f();'],
  ])('with %s', (_, source) => {
    const files = {
      'types.ts': types,
      'a.ts': 'export const a = 1;',
      'main.ts': `${source}\nexport const result = 5;`,
    };
    expect(runModules(files).result).toBe(5);
  });
});

test('an unused import does not run a cycle in an order that fails', () => {
  const files = {
    'main.ts': "import { all } from './registry.ts'; export class Clock {}",
    'registry.ts': "import { Clock } from './main.ts'; export const all = [Clock]; Clock.isListed = true;",
  };
  expect(runModules(files).Clock.isListed).toBe(true);
});

test('CommonJS and ES modules can import each other', () => {
  const files = {
    'a.ts': "module.exports = () => require('./b.ts').b + require('./c.ts').c;",
    'b.ts': 'export const b = 2;',
    'c.ts': 'exports.c = 3;',
    'main.ts': "import a from './a.ts'; import { c } from './c.ts'; export const result = [a(), c];",
  };
  expect(runModules(files).result).toEqual([5, 3]);
});

test.each([
  'interface A {\n  a: 1;\n}\n\n// why\nexport function f(): void {\n\n  HERE;\n}\nf();',
  "import {\n  type A,\n} from './main.ts'\nconst text = `\n\n`\nMath.max(\n  1,\n  HERE,\n)",
  'class A {\n  a = HERE;\n  constructor(\n    private b = 1,\n    readonly c = 2,\n  ) {}\n}\nnew A();',
  'class A { constructor(_) {} }\nclass B extends A {\n  constructor(\n    private b,\n    private c,\n  ) {\n    super(HERE);\n  }\n}\nnew B();',
  'namespace N {\n  export namespace M {\n    HERE;\n  }\n}',
  'enum E {\n  A,\n  B = HERE,\n}',
  'const same = (x) => x;\nclass A {\n  f() {\n    HERE;\n  }\n  @same\n  g() {}\n  accessor a = 1;\n}\nnew A().f();',
  'if (true)\r\n  if (false) ; else\r\n\r\n    HERE;',
  'String.raw`-->\n${1}\n`;\nHERE;',
])('a stack names the line in %j', (source) => {
  const line = source.slice(0, source.indexOf('HERE')).split('\n').length;
  let places;
  try {
    runModules({ 'main.ts': source.replace('HERE', 'null.x') });
  } catch (error) {
    places = placesIn(error.stack);
  }
  expect(places[0]).toMatchObject({ file: 'kernel/main.ts', line });
});

describe('the meter', () => {
  function workOf(source: string) {
    const meter = new Meter(Infinity);
    const { result } = runModules({ 'main.ts': `export ${source}` }, { meter });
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

  test('cannot be hidden or reached by its name', () => {
    expect(workOf('let result = 0; const \\u0024step = () => {}; while (result < 2) result++;')).toEqual([2, 2]);
    expect(workOf('const result = [typeof $step, typeof $runtime];')).toEqual([0, ['undefined', 'undefined']]);
  });
});

test.each([
  ['\nlet x = ;', 'kernel/a.ts:2:9: syntax error'],
  ['let x;\n\n\nlet x;', "kernel/a.ts:4: syntax error: Identifier 'x' has already been declared"],
  ["\n\nimport fs from 'node:fs';\nfs.x();", 'kernel/a.ts:3: it imports "node:fs"'],
  ["\nimport gone = require('./gone.ts');\ngone.x();", 'kernel/a.ts:2: it imports "./gone.ts"'],
  ['export {};\n\nawait 1;', 'kernel/a.ts:3: `await` cannot be used outside a function'],
  ['\nfor await (const x of []);', 'kernel/a.ts:2: `await` cannot be used outside a function'],
  ["function f() {\n  import './b.ts';\n}", 'kernel/a.ts:2: syntax error: `import` and `export` cannot be inside'],
  [`${'['.repeat(50_000)}`, 'kernel/a.ts: the file could not be compiled: its code is nested too deeply'],
  [`${'async (a = '.repeat(40)}1${')'.repeat(40)}`, 'its code is nested too deeply'],
])('what cannot run is refused with its place (%#)', (source, message) => {
  expect(() => compileModule('kernel/a.ts', source, { exists: (path) => path === 'kernel/b.ts' })).toThrow(message);
});
