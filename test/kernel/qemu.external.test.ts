import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../scripts/common/node/package-root.ts';
import { run } from '../../scripts/library.ts';
import { gcc, qemu, scratchFolder } from '../support/command.ts';
import { fixture } from '../support/programs.ts';
import { workload } from '../support/workload.ts';

test.each(['sort', 'cow', 'faults', 'stream', 'scatter', 'compute', 'syscalls'])(
  '%s, built by gcc, does what it does under QEMU',
  async (name) => {
    const cwd = scratchFolder();
    for (const flags of [[], ['-march=rv32imac', '-Os']]) {
      const elf = gcc(packagePath('test/programs', `${name}.c`), join(cwd, name), ...flags);
      const [ours, theirs] = [await run({ programs: [{ name: elf }], frames: 16 }), qemu([elf], { cwd })];
      expect([ours.stdout, ours.status]).toEqual([theirs.stdout, theirs.status]);
      if (name === 'syscalls') expect(theirs.stdout).toBe(fixture('syscalls.expected'));
    }
  },
);

test("the random workloads' model of memory is also Linux's", () => {
  for (let seed = 0; seed < 40; seed++) {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'workload'), workload(seed).image, { mode: 0o755 });
    expect([seed, qemu(['workload'], { cwd }).stdout]).toEqual([seed, 'right\n']);
  }
});
