import { expect, test } from 'vitest';
import { ownFilesBy } from '../../../../scripts/course/runner/own-files.ts';
import { checkNesting } from '../../../../scripts/simulation/kernel-code/nesting.ts';
import { tokenise } from '../../../../scripts/simulation/kernel-code/tokens.ts';

test.each([
  ["a! / 2 // it's `", 'a ! / 2'],
  ['@log f(): A<B<1>> {}', 'log f ( ) : A < B < 1 > > { }'],
  ["if (a) /['`]/.test(`x${{ b }}y`)", "if ( a ) /['`]/ . test ( `x${ { b } }y` )"],
  ["a 'b\nc", 'a b c'],
])('%j is split into its tokens', (source, tokens) => {
  expect(tokenise(source).map(({ text }) => text)).toEqual(tokens.split(' '));
});

test("a student's new file is found however it is imported, but not by a comment", () => {
  const main = `// import './x.ts'
    const n = size! / 2; export * as a from './a.ts'; import b = require("./b.js"); void import('./c.ts'); import './d'`;
  const files = {
    'kernel/main.ts': main,
    ...Object.fromEntries([...'abcdx'].map((name) => [`kernel/${name}.ts`, ''])),
  };
  const own = ownFilesBy({ starter: { 'kernel/main.ts': '' }, mayEdit: () => true }, (path) => files[path]);
  expect(Object.keys(own)).toEqual(['a', 'b', 'c', 'd', 'main'].map((name) => `kernel/${name}.ts`));
});

test('a long function without semicolons is not taken for one long expression', () => {
  expect(() => checkNesting('a.ts', 'a = f(b)\n'.repeat(2000))).not.toThrow();
  expect(() => checkNesting('a.ts', 'a =\n'.repeat(2000))).toThrow('a.ts:1001: the code is beyond the limit');
});
