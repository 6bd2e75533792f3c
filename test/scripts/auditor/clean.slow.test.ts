// Right kernels must draw no finding, whatever the programs do. PAGELAB_SOAK=FIRST:COUNT chooses the seeds.

import { expect, test } from 'vitest';
import { Kernel } from '../../../kernel/kernel.ts';
import { packedEdition } from '../../../scripts/course/editions/editions.ts';
import { writeFiles } from '../../../scripts/common/node/folders.ts';
import { audited, silenced } from '../../support/audited.ts';
import { scratchFolder } from '../../support/command.ts';
import { built, printedOnLinux, programsIn, withoutAddressesAndTimes } from '../../support/linux.ts';
import { kernelIn } from '../../support/planted-bugs.ts';
import { program } from '../../support/programs.ts';
import { hostileSettings, randomSettings, workload } from '../../support/workload.ts';
import { DESIGNS } from './designs.ts';

const [first, count] = (process.env.PAGELAB_SOAK ?? '0:40').split(':').map(Number);
const seeds = Array.from({ length: count }, (_, index) => first + index);
const designs = Object.values(DESIGNS);

/** MIN learns the future from a kernel's events, and the first release lacks the other two. */
function settingsFor(seed) {
  const settings = (seed % 4 === 3 ? hostileSettings : randomSettings)(seed);
  return /^(min|mfu|wsclock)/.test(settings.policy) ? { ...settings, policy: 'fifo' } : settings;
}

async function expectRight(seed, kernel) {
  const { outcome, stdout } = await audited([workload(seed, 60)], settingsFor(seed), kernel);
  expect(outcome).toBe('finished');
  if (seed % 4 === 3) expect(stdout).not.toContain('wrong');
  else expect(stdout).toBe('right\n');
}

test.each(seeds)('workload %i, on kernels of other designs', (seed) =>
  expectRight(seed, silenced(Kernel, designs[seed % designs.length])),
);

let released;
test.each(seeds)('workload %i, on the kernel of the first release', (seed) => {
  if (!released) {
    const folder = scratchFolder();
    writeFiles(folder, packedEdition('0.1.0').kernel);
    released = kernelIn(folder);
  }
  return expectRight(seed, seed % 3 === 0 ? silenced(released) : released);
});

test.each(seeds)('races %i, of processes with handlers on files, mappings and pipes', async (seed) => {
  const settings = settingsFor(seed);
  const roomier = { ...settings, frames: 4 + settings.frames, tlb: 64, tlbWays: 0, maxInstructions: 150_000 };
  const kernel = silenced(Kernel, designs[seed % designs.length]);
  expect((await audited([program('races', seed, 80)], roomier, kernel)).outcome).not.toBe('deadlocked');
});

test.each([...programsIn('linux'), ...programsIn('textbook')])('%s prints what it prints on Linux', async (path) => {
  expect(withoutAddressesAndTimes((await audited([built(path)], {})).stdout)).toBe(printedOnLinux(path));
});
