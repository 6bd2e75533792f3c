import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildExecutable } from '../../../scripts/cc/node/build.ts';
import { bundledPrograms } from '../../../scripts/cc/node/bundled.ts';
import { loadExecutable } from '../../../scripts/cc/node/executable.ts';
import { run } from '../../../scripts/library.ts';
import { pagelab, scratchFolder } from '../../support/command.ts';

const statusOf = async (image) => (await run({ programs: [{ name: 'p', image }] })).status;

test('an assembly program with only main gets the C library', async () => {
  const text = '.globl main\nmain: la a0, s\ntail strlen\n.data\ns: .string "four"';
  expect(await statusOf(buildExecutable([{ name: 'a.s', text }]))).toBe(4);
});

test('a .S file is preprocessed, and its errors keep their lines', async () => {
  const text = '#define N 7\n# a comment\n_start: li a0, N\nli a7, 93\necall\n';
  expect(await statusOf(buildExecutable([{ name: 'a.S', text }]))).toBe(7);
  expect(() => buildExecutable([{ name: 'a.S', text: `#include <stdbool.h>\n${text}oops` }])).toThrow('a.S:7:1');
});

test('a function that nothing defines is pointed at in the C source', () => {
  const text = 'int lost(void);\nint main(void) {\n  return 1 + lost();\n}';
  expect(() => buildExecutable([{ name: 'a.c', text }])).toThrow("a.c:3:14: error: undefined reference to 'lost'\n");
  expect(() => buildExecutable([{ name: 'a.c', text: 'int x;' }])).toThrow("a.c: error: the program has no 'main'");
});

test('a UTF-16 source finds the header beside it', async () => {
  const source = Buffer.from('\ufeff#include "n.h"\r\nint main(void) { return N; }\r\n', 'utf16le');
  const { name, image } = await loadExecutable(join(scratchFolder({ 'a.c': source, 'n.h': '#define N 9' }), 'a.c'));
  expect([name, await statusOf(image)]).toEqual(['a', 9]);
});

test('a misspelt program name gets a suggestion', async () => {
  await expect(loadExecutable('dmeo')).rejects.toThrow(/Did you mean .*demo/);
});

test('every bundled program says what it is and what to watch for', () => {
  expect(bundledPrograms().length).toBeGreaterThan(10);
  expect(
    bundledPrograms().filter(({ name, usage, summary, watchFor }) => !usage.startsWith(name) || !summary || !watchFor),
  ).toEqual([]);
});

test('cc takes several sources and the habitual flags', async () => {
  const cwd = scratchFolder({
    'a.c': 'int f(void); int main(void) { return f() + N; }',
    'b.s': '.globl f\nf: li a0, 2\nret',
  });
  const result = pagelab(['cc', '-O2', '-g', '-Wall', '-std=c11', 'a.c', 'b.s', '-DN=3', '-o', 'out', '-lm'], { cwd });
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect(await statusOf(readFileSync(join(cwd, 'out')))).toBe(5);
});

test('cc overwrites no source, and writes nothing after an error', () => {
  const cwd = scratchFolder({ 'a.s': 'oops', 'b.c': 'precious' });
  expect(pagelab(['cc', '-o', 'b.c', 'a.s'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('will not write b.c'),
  });
  expect(pagelab(['cc', 'a.s'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^a\.s:1:1: error/),
  });
  expect([readFileSync(join(cwd, 'b.c'), 'utf8'), existsSync(join(cwd, 'a.out'))]).toEqual(['precious', false]);
});
