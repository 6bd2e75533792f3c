import { expect, test } from 'vitest';
import { debugCommand } from '../../../scripts/audit/attach.ts';
import { bundledImages } from '../../../scripts/cc/executable.ts';
import { run } from '../../../scripts/library.ts';
import { audited } from '../../support/audited.ts';
import { pagelab, scratchFolder } from '../../support/command.ts';
import { plantBug } from '../../support/planted-bugs.ts';
import { program } from '../../support/programs.ts';
import { hostileSettings, randomSettings, workload } from '../../support/workload.ts';

// PAGELAB_SOAK=FIRST:COUNT makes this a long run.
const [first, count] = (process.env.PAGELAB_SOAK ?? '0:30').split(':').map(Number);

test(
  'the real kernel draws no finding on random workloads, under any options and injected trouble',
  { timeout: 0 },
  async () => {
    // Seed 3055 reads ahead from the last swap slot into the first block of a file.
    for (const seed of [3055, ...Array.from({ length: count }, (_, index) => first + index)]) {
      const isHostile = seed % 2 === 1;
      const settings = (isHostile ? hostileSettings : randomSettings)(seed);
      const { outcome, stdout } = await audited([workload(seed, 60)], settings).catch((error) => ({
        outcome: error.message,
      }));
      expect({ seed, outcome }).toEqual({ seed, outcome: 'finished' });
      if (isHostile) expect(stdout, `seed ${seed}`).not.toContain('wrong');
      else expect(stdout, `seed ${seed}`).toBe('right\n');
    }
  },
);

test.each([['syscalls'], ['faults'], ['library-tour'], ['stream', 40]])(
  'nor on %s, and auditing changes no counter',
  async (...command) => {
    const programs = [program(...command)];
    expect((await audited(programs, { frames: 24 })).stats).toEqual((await run({ programs, frames: 24 })).stats);
  },
);

test('nor on a shell that execs, nor when memory runs out', async () => {
  const images = bundledImages();
  const files = images.map(({ name, image }) => ({ name: `/bin/${name}`, bytes: image }));
  const shell = {
    ...images.find(({ name }) => name === 'sh'),
    args: ['-c', 'mapfile > out ; count < out ; demo | count ; hog'],
  };
  expect((await audited([shell], { frames: 12, swap: 100 }, undefined, files)).status).toBe(137);
});

test("a finding gives the rule, the place, the page's story with kernel lines, and the command that debugs it", () => {
  const cwd = scratchFolder();
  plantBug('the dirty bit is lost on unmap', `${cwd}/my kernel`);
  const { status, stderr } = pagelab(['run', '--audit', '--kernel', 'my kernel', '--frames', 16, 'demo'], { cwd });
  expect(status).toBe(125);
  expect(stderr).toMatch(
    /dirty-dropped\n +rule: +A dirty page must be written[^]*where: process 2, page 0x\w+, frame \d+[^]*page-in.ts:\d+ +frame \d+ is zeroed[^]*kernel\/vm\/\w+.ts:\d+ +page #\d+ in frame \d+ is evicted/,
  );
  expect(stderr).toMatch(/pagelab debug --goto \d+ --kernel 'my kernel' --frames 16 demo\n$/);
});

test("that command leaves out what only run takes, and keeps a program's own arguments as text", () => {
  expect(debugCommand(['-q', '--stats', 's', '--log=l', '--tlb', '8', 'a.c', '--audit', "$(it's)"], 7)).toBe(
    `pagelab debug --goto 7 --tlb 8 a.c --audit '$(it'\\''s)'`,
  );
});
