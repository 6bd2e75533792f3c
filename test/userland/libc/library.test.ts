import { expect, test } from 'vitest';
import { buildExecutable } from '../../../scripts/cc/executable.ts';
import { run } from '../../../scripts/library.ts';
import { fixture, program } from '../../support/programs.ts';

const runC = (text: string, options = {}) =>
  run({ programs: [{ name: 'test', image: buildExecutable([{ name: 'test.c', text }]) }], ...options });

test("printf, scanf, strings, the heap, streams and processes behave as the host's library does", async () => {
  expect((await run({ programs: [program('library-tour')] })).stdout).toBe(fixture('library-tour.expected'));
});

test('free really frees: a gibibyte passes through the heap in a few frames and no swap', async () => {
  const text = `#include <stdlib.h>
    int main(void) { for (int i = 0; i < 8000; i++) { int size = i % 2 ? 9000 : 260000; char *p = malloc(size); p[0] = p[size - 1] = 1; free(p); } }`;
  expect((await runC(text, { frames: 16, swap: 0 })).status).toBe(0);
});

test('scanf reads standard input, and a failed assertion names its line', async () => {
  const text =
    '#include <assert.h>\n#include <stdio.h>\nint main(void) { int n, sum = 0; while (scanf("%d", &n) == 1) sum += n;\nassert(sum != 6); }';
  const { status, stderr } = await runC(text, { stdin: '1 2\r\n3' });
  expect([status, stderr]).toEqual([134, expect.stringMatching(/test.c:4.*sum != 6/)]);
});
