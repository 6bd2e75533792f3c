import { expect, test } from 'vitest';
import { packagePath } from '../../../scripts/common/node/package-root.ts';
import { pagelab, qemu, scratchFolder, spawn } from '../../support/command.ts';
import { fixture } from '../../support/programs.ts';

const source = (name: string) => packagePath(`test/programs/${name}.c`);

/** Each of these returns the folder that holds the program. */
function builtForHost(name: string, ...flags: string[]) {
  const cwd = scratchFolder();
  expect(spawn('gcc', ['-w', '-fno-builtin', ...flags, source(name), '-lm', '-o', 'host'], { cwd }).status).toBe(0);
  return cwd;
}

function built(name: string, flags: string[] = []) {
  const cwd = scratchFolder();
  expect(pagelab(['cc', ...flags, source(name), '-o', 'guest'], { cwd }).status).toBe(0);
  return cwd;
}

const SOFT = ['--gcc', '-O2', '-fno-builtin'];
const HARD = [...SOFT, '-mabi=ilp32d', '-ffp-contract=off'];

test.each(['library-tour', 'floating-tour'])("the expected output of %s is what the host's C library gives", (name) => {
  expect(spawn('./host', [], { cwd: builtForHost(name) }).stdout).toBe(fixture(`${name}.expected`));
});

test.each([
  ['library-tour', []],
  ['library-tour', SOFT],
  ['floating-tour', []],
  ['floating-tour', SOFT],
  ['floating-tour', HARD],
])('%s gives the same under QEMU, built by pagelab cc %j', (name, flags) => {
  expect(qemu(['guest'], { cwd: built(name, flags) }).stdout).toBe(fixture(`${name}.expected`));
});

test('a program without floating point runs on a processor without it', () => {
  const withoutUnit = (name: string) => qemu(['-cpu', 'rv32,f=false,d=false', 'guest'], { cwd: built(name) });
  expect(withoutUnit('library-tour').stdout).toBe(fixture('library-tour.expected'));
  expect(withoutUnit('floating-tour').status).not.toBe(0);
});

test("random numbers are printed and read as the host's library does", () => {
  const expected = spawn('./host', [], { cwd: builtForHost('random-decimals') }).stdout.split('\n');
  expect(expected.length).toBeGreaterThan(1000);
  expect(qemu(['guest'], { cwd: built('random-decimals') }).stdout.split('\n')).toEqual(expected);
});

// PAGELAB_MATH=100000 makes this a long run.
test.each([[[]], [SOFT]])("math.h is within 0.7 ulp of the host's long double, built by pagelab cc %j", (flags) => {
  const trials = process.env.PAGELAB_MATH ?? '500';
  const [guest, host] = [built('math-accuracy', flags), builtForHost('math-accuracy', '-DJUDGE')];
  const { stdout } = spawn('sh', ['-c', 'qemu-riscv32 "$1/guest" $3 | "$2/host" $3', 'sh', guest, host, trials]);
  const errors = stdout.trim().split('\n');
  expect(errors).toHaveLength(35);
  expect(errors.filter((line) => !(Number(line.split(' ')[1]) < 0.7))).toEqual([]);
});
