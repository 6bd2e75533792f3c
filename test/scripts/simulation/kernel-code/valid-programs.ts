// Small programs in valid but unusual TypeScript. Each exports `result` from main.ts.
// language.slow.test.ts checks that the type checker accepts each one, and that tsc and Node give this result.

type Program = [about: string, files: string | Record<string, string>, result: unknown];

const logged = { 'log.ts': 'export const log: unknown[] = [];' };
const LOG = "import { log } from './log.ts';";

const PROGRAMS: Program[] = [
  ['two names in one export', 'export const A = 2, B = -1, result = [A, B];', [2, -1]],
  ['an export that is a pattern', 'export const { a, b: [c = 3] } = { a: 1, b: [] }, result = a + c;', 4],
  [
    'a private generator after a field with no semicolon',
    'class A {\n private n = 4\n private *twice() { yield this.n }\n all = [...this.twice()]\n}\nexport const result = new A().all',
    [4],
  ],
  ['a cast in the middle of a sum', 'const hand = 3; export const result = hand + 1 as number % 4;', 0],
  ['an enum with a member of its own name', 'export enum Used { Unused, Used }\nexport const result = Used.Used;', 1],
  [
    'constant enums, namespaces and aliases',
    {
      'a.ts':
        'export const enum E { A = 1 << 2, B }\nexport namespace N { export let n = 1; export const up = () => ++n; }',
      'main.ts': "import { E, N } from './a.ts'; import up = N.up; up(); export const result = [E.B, N.n];",
    },
    [5, 2],
  ],
  [
    'decorators and accessors',
    `const twice = (_: undefined, __: ClassFieldDecoratorContext) => (n: number) => 2 * n;
     const same = <T>(value: T, _: ClassDecoratorContext) => value;
     @same export class A { @twice a = 2; accessor b = 5; static c = 1; static { A.length; } }
     export const result = [new A().a, new A().b, A.c];`,
    [4, 5, 1],
  ],
  [
    'fields, overloads and parameter properties',
    `abstract class A { a? = 1; b? = 2; abstract f(): number; }
     class B extends A { declare a: number; b?: number = undefined; constructor(readonly c = 3) { super(); }
       f(): number; f(n: number): number; f(n = this.c) { return n; } }
     const b = new B(); export const result = [b.a, b.b, b.f(), (<B>b satisfies A)!.f(7)];`,
    [1, undefined, 3, 7],
  ],
  [
    'an import below its first use',
    { 'a.ts': 'export const a = 4;', 'main.ts': "export const result = 2 * a;\nimport { a } from './a.js';" },
    8,
  ],
  [
    'imports that run first, in order, even if nothing of theirs is used',
    {
      ...logged,
      ...Object.fromEntries([...'abcde'].map((n) => [`${n}.ts`, `${LOG} log.push('${n}'); export class ${n} {}`])),
      'main.ts': `log.push('main'); import { b } from './b.ts'; import './a.ts'; import { type c } from './c.ts';
        import type { d } from './d.ts'; export {} from './e.ts'; ${LOG} export const result = log;`,
    },
    ['b', 'a', 'c', 'e', 'main'],
  ],
  [
    'live bindings, also through re-exports',
    {
      'a.ts': 'export let n = 0; { var m = 0; } export { m }; export function up() { [n] = [n + 1]; for (m of [7]); }',
      'b.ts': "export * from './a.ts'; export * as all from './a.ts'; import { n } from './a.ts'; export { n as k };",
      'main.ts': "import { n, m, k, up, all } from './b.ts'; up(); export const result = [n, m, k, all.n, { n }];",
    },
    [1, 7, 1, 1, { n: 1 }],
  ],
  [
    'a cycle in which a function is called before its module has run',
    {
      'a.ts': "import { early } from './main.ts'; export const a = early(); export function three() { return 3; }",
      'b.ts': 'export function four() { return 4; }',
      'main.ts': `import { a, three } from './a.ts'; import { four } from './b.ts';
        export function early(): number { return three() + four(); } export const result = a;`,
    },
    7,
  ],
  [
    'a cycle in which a constant is read too soon, and again later',
    {
      'a.ts': `import { late } from './main.ts'; export const read = (): unknown => { try { return late; }
        catch (error) { return (error as Error).name; } }; export const soon = read();`,
      'main.ts': "import { read, soon } from './a.ts'; export const late = 1, result: unknown[] = [soon, read()];",
    },
    ['ReferenceError', 1],
  ],
  [
    'default exports',
    {
      'a.ts': 'export default class {}\n[1].length',
      'b.ts': 'export default function* () { yield 2; }',
      'c.ts': 'let n = 3; export default (n + 0); n++;',
      'd.ts': 'export default function named() { return 4; }',
      'e.ts': "export { default } from './d.ts'; export { default as c } from './c.ts';",
      'f.ts': 'export default () => {}',
      'main.ts': `import A from './a.ts'; import b from './b.ts'; import d, { c } from './e.ts'; import f from './f.ts';
        export const result = [A.name, ...b(), c, d(), d.name, f.name, b.name];`,
    },
    ['default', 2, 3, 4, 'named', 'default', 'default'],
  ],
  [
    'names that are strings, and the keys of a namespace',
    {
      'a.ts': "const a = 1; export { a as 'a b', a as if, a as toString }; export default 2; export type T = 1;",
      'b.ts': "export * from './a.ts'; export * from './b.ts'; export * as 'my self' from './b.ts';",
      'main.ts': `import { 'a b' as a } from './a.ts'; import * as b from './b.ts';
        export const result = [a, Object.keys(b), b['my self'] === b];`,
    },
    [1, ['a b', 'if', 'my self', 'toString'], true],
  ],
  [
    'inner variables with the name of an import',
    {
      'a.ts': 'export const a = 1; export function self(this: unknown, _?: unknown) { return this; }',
      'main.ts': `import { a, self } from './a.ts'; export const result: unknown[] = [self(), self\`\`, self?.()];
        (function (b = a) { { var a2 = b; } result.push(a2); })(); (() => { if (true) { var a = 2; } result.push(a); })();
        switch (a) { case 1: const a = 3; result.push(a); } for (const a of [4]) result.push(a);
        try { throw 5; } catch (a) { result.push(a); } a: for (;;) break a;
        result.push({ a: 6 }.a, { [a]: 7 }[1], (class a { static n = a.name }).n, (({ b = a }: { b?: number }) => b)({}));`,
    },
    [undefined, undefined, undefined, 1, 2, 3, 4, 5, 6, 7, 'a', 1],
  ],
  [
    "variables with the names of CommonJS's, and import = require",
    {
      'a.ts': 'export const module = 1, exports = 2; export function require() { return 3; }',
      'main.ts': `import a = require('./a.ts'); const { module, exports, require: other } = a;
        class Object {} export const result = [module, exports, other(), new Object().constructor.name, this];`,
    },
    [1, 2, 3, 'Object', undefined],
  ],
  [
    "variables with the names of pagelab's own",
    {
      'a.ts': 'export let $step = 1; export const $$step = 2, $imports = 3; export function $items() { $step++; }',
      'main.ts': `import { $step, $$step, $imports as $runtime, $items } from './a.ts'; $items();
        const $linkage = { $step, $$step }, { $hooks = 5, $default }: Record<string, number> = { $default: 6 };
        const f = ($call: number, $name = [...[$call]]) => $name;
        export const result = [$linkage, $runtime, $hooks, $default, f(7)];`,
    },
    [{ $step: 2, $$step: 2 }, 3, 5, 6, [7]],
  ],
  [
    'text that ses takes for HTML, an import or an eval',
    `let i = 3, n = 0; /* a --> b\n import(c) */ while (i-->0) n++; // <!-- d
     const tag = (s: TemplateStringsArray, ...v: unknown[]) => [s[0], s.raw[0], s[1], v];
     const o = { import(x: number) { return x; }, eval() { return 2; } }, $eval = () => 3;
     class P { #import() { return 4; } get() { return this.#import(); } }
     export const result = [n, 'a --> b <!-- import(x) eval (y) \\-->', \`\${n}-->\${n} import\n(\`, /(?<!--)x-->[-->]/g.source,
       /import(s)/.exec('imports')![1], tag\`\\t-->\${n}eval(\`, o.import(1), o.eval(), $eval(), new P().get()];`,
    [
      3,
      'a --> b <!-- import(x) eval (y) -->',
      '3-->3 import\n(',
      '(?<!--)x-->[-->]',
      's',
      ['\t-->', '\\t-->', 'eval(', [3]],
      ...[1, 2, 3, 4],
    ],
  ],
  [
    'assignments to properties that built-in prototypes also have',
    `class Oops extends RangeError { constructor() { super(); this.name = 'Oops'; this.message = 'no'; } }
     class Ring extends Array<number> {} Ring.prototype.at = () => 1;
     const o: Record<string, unknown> = {}; for (const key of ['constructor', 'hasOwnProperty']) o[key] = 2;
     const map = new Map<number, number>(); for (const n of [3]) map.get = () => n; map.toString = () => 'map';
     const f = () => {}; (() => ([...[f]][0].call = () => 4 as never))();
     export const result = [\`\${new Oops()}\`, new Ring().at(0), Object.values(o), map.get(0), \`\${map}\`, f.call(0)];`,
    ['Oops: no', 1, [2, 2], 3, 'map', 4],
  ],
  [
    'line breaks where a careless join or split would change the meaning',
    `function f(a: number) {\n return (\n a as number\n ) }\nfunction* g() { yield (\n 2 as number) }
     let i = 1\n;(i\n)++\n++i\nconst h = (\n n: number\n): number => n\nexport const result = [f(1), ...g(), h(i), \`a\n\${\ni\n}\nb\`]`,
    [1, 2, 3, 'a\n3\nb'],
  ],
  [
    'import.meta, import() and a first line for the shell',
    { 'a.ts': '', 'main.ts': "#!/bin/sh\nexport const result = [typeof import.meta, typeof import('./a.ts').then];" },
    ['object', 'function'],
  ],
  ['new on a new collection', 'export const result = new (new Set([1]).constructor as SetConstructor)([2]).size;', 1],
];

export const VALID_PROGRAMS = PROGRAMS.map(([about, files, result]) => ({
  about,
  files: typeof files === 'string' ? { 'main.ts': files } : files,
  result,
}));
