import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pagelab, qemu, scratchFolder } from '../../support/command.ts';

const SOURCE = '#include <stdio.h>\nint main(int argc, char **argv) { printf("%d\\n", (int)(argc * 2.5 * N)); }';

test('--gcc builds with our C library, and does floating point in software', () => {
  const cwd = scratchFolder({ 'a.c': SOURCE });
  expect(pagelab(['cc', '--gcc', '-O2', '-DN=4', 'a.c'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(qemu(['-cpu', 'rv32,f=false,d=false', join(cwd, 'a.out')]).stdout).toBe('10\n');
}, 120_000);

test('--gcc says what to install if there is no cross-compiler', () => {
  const cwd = scratchFolder({ 'a.c': SOURCE });
  const { status, stderr } = pagelab(['cc', '--gcc', 'a.c'], { cwd, env: { PATH: cwd } });
  expect([status, stderr]).toEqual([2, expect.stringContaining('needs a RISC-V cross-compiler')]);
});
