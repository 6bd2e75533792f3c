import { expect, test } from 'vitest';
import { run, UserError } from '../../../scripts/library.ts';
import { snippet } from '../../support/programs.ts';
import { seeded } from '../../support/seeded.ts';

const { image } = snippet('report("hello", 1);');
const changed = (offset: number, ...bytes: number[]) => {
  const copy = image.slice();
  copy.set(bytes, offset);
  return copy;
};
const runImage = (bytes: Uint8Array) =>
  run({ programs: [{ name: 'a.out', image: bytes }], maxInstructions: 1000, frames: 8, kernelFrames: 16 });

test.each([
  ['an empty', new Uint8Array(), 'not an ELF executable'],
  ['a truncated', image.slice(0, 30), 'truncated'],
  ['a half-copied', image.slice(0, 200), 'truncated'],
  ['a 64-bit', changed(4, 2), '64-bit'],
  ['an x86', changed(18, 62), 'for x86-64, not for RISC-V'],
  ['a position-independent', changed(16, 3), 'dynamically linked'],
  ['a dynamic', changed(52, 3, 0, 0, 0), 'dynamically linked'],
  ['a quad-float', changed(36, 6), '128-bit floating point'],
  ['an unlinked', changed(16, 1), 'has not been linked'],
])('%s file gets one clear message', async (_, bytes, problem) => {
  await expect(runImage(bytes)).rejects.toThrow(new RegExp(`^cannot run a.out: .*${problem}`));
});

test.each([0, 2, 4])('an executable whose floating-point convention is %i loads', async (flags) => {
  expect((await runImage(changed(36, flags))).stdout).toBe('hello 1\n');
});

test('damaged headers give a clear error or a run, never a crash or a leak', async () => {
  const { below, pick } = seeded(1);
  for (let trial = 0; trial < 150; trial++) {
    const result = await runImage(changed(below(150), pick([0, 1, 0x7f, 0x80, 0xff, below(256)]))).catch(
      (error) => error,
    );
    if (result instanceof Error) expect(result).toBeInstanceOf(UserError);
    else expect(result.stats.leaked).toEqual({ frames: 0, swapSlots: 0, kernelFrames: 0 });
  }
});
