import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../../../scripts/common/node/package-root.ts';
import { readDebugInfo } from '../../../../userland/toolchain/debug-info/read.ts';
import { link } from '../../../../userland/toolchain/linker/link.ts';
import { gcc, qemu, scratchFolder, spawn } from '../../../support/command.ts';
import { object, REALS, SNAPSHOT, stopped, VARIABLES } from '../samples.ts';
import { expectReals, expectVariables } from './variables.ts';

const BUILDS = [
  '-O0 -gdwarf-4',
  '-O0 -gdwarf-5',
  '-O2 -gdwarf-4',
  '-O2 -gdwarf-5',
  '-O2 -gdwarf-5 -ffunction-sections -fdata-sections',
];

for (const linker of ['GNU', 'ours']) {
  test.each(BUILDS)(`variables and callers are found in gcc %s, linked by ${linker}`, (flags) => {
    const folder = scratchFolder({ 'main.c': VARIABLES, 'start.s': SNAPSHOT });
    const [source, start, program] = ['main.c', 'start.s', 'program'].map((name) => join(folder, name));
    if (linker === 'GNU') gcc(source, program, ...flags.split(' '), '-Wl,--no-relax', start);
    else {
      const text = readFileSync(gcc(source, join(folder, 'main.s'), ...flags.split(' '), '-S'), 'utf8');
      writeFileSync(program, link([object(text), object(SNAPSHOT)]), { mode: 0o755 });
    }
    expectVariables(stopped(readFileSync(program), qemu([program]).stdout), flags.includes('-O2'));
  });
}

test('floats and variable-length arrays are found in gcc -O0', () => {
  const folder = scratchFolder({ 'main.c': REALS, 'start.s': SNAPSHOT });
  const program = gcc(
    join(folder, 'main.c'),
    join(folder, 'program'),
    '-O0',
    '-Wl,--no-relax',
    join(folder, 'start.s'),
  );
  expectReals(stopped(readFileSync(program), qemu([program]).stdout));
});

// addr2line 2.40 misnames the first file of that DWARF 5 table, where gdb and objdump agree with us.
test.each(BUILDS.filter((flags) => flags !== '-O0 -gdwarf-5'))(
  'every address of gcc %s has the line that addr2line gives',
  (flags) => {
    const program = gcc(packagePath('test/programs/sort.c'), join(scratchFolder(), 'sort'), ...flags.split(' '));
    const info = readDebugInfo(readFileSync(program));
    const { address, size } = info.elf.sections.find(({ name }) => name === '.text');
    const addresses = Array.from({ length: size / 4 }, (_, index) => address + 4 * index).filter((at) =>
      info.lineAt(at),
    );
    expect(addresses.length).toBeGreaterThan(size / 5);
    const theirs = spawn('riscv64-unknown-elf-addr2line', ['-se', program, ...addresses.map((at) => at.toString(16))]);
    const ours = addresses.map((at) => info.lineAt(at)).map(({ file, line }) => `${file.split('/').at(-1)}:${line}`);
    expect(ours).toEqual(
      theirs.stdout
        .replace(/ \(discr.*/g, '')
        .trim()
        .split('\n'),
    );
  },
);
