import { expect, test } from 'vitest';
import { packagePath } from '../../../scripts/host/package-root.ts';
import { pagelab, qemu, scratchFolder, spawn } from '../../support/command.ts';
import { fixture } from '../../support/programs.ts';

const TOUR = packagePath('test/programs/library-tour.c');

test("the tour's expected output is what the host's C library gives", () => {
  const cwd = scratchFolder();
  expect(spawn('gcc', ['-w', '-fno-builtin', TOUR, '-o', 'tour'], { cwd }).status).toBe(0);
  expect(spawn('./tour', [], { cwd }).stdout).toBe(fixture('library-tour.expected'));
});

test.each([[[]], [['--gcc', '-O2']]])('the library gives the same under QEMU, built by pagelab cc %j', (flags) => {
  const cwd = scratchFolder();
  expect(pagelab(['cc', ...flags, TOUR, '-o', 'tour'], { cwd }).status).toBe(0);
  expect(qemu(['tour'], { cwd }).stdout).toBe(fixture('library-tour.expected'));
});

test('with gcc, floating point is computed, printed and read', () => {
  const source = `#include <stdio.h>
    int main(void) { double x; sscanf("2.5e2", "%lf", &x); printf("%f %.2e %g %8.3f", x / 3, x, x * 1e6, -1 / x); }`;
  const cwd = scratchFolder({ 'float.c': source });
  expect(pagelab(['cc', '--gcc', 'float.c', '-o', 'float'], { cwd }).status).toBe(0);
  expect(pagelab(['run', 'float'], { cwd }).stdout).toBe('83.333333 2.50e+02 2.5e+08   -0.004');
});
