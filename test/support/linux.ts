// The programs in test/programs/linux and test/programs/textbook, each beside what it prints on Linux.

import { readdirSync } from 'node:fs';
import { buildExecutable } from '../../scripts/cc/node/build.ts';
import { packagePath } from '../../scripts/common/node/package-root.ts';
import { fixture } from './programs.ts';

/** Those that have a NAME.expected, as `folder/name`. */
export const programsIn = (folder: string) =>
  readdirSync(packagePath('test/programs', folder)).flatMap((file) =>
    file.endsWith('.expected') ? `${folder}/${file.replace('.expected', '')}` : [],
  );

export const withoutAddressesAndTimes = (text: string) =>
  text.replace(/0x[0-9a-f]+/g, 'ADDRESS').replace(/[\d.]+ (ms|ns|MB\/s)/g, 'TIME');

export const printedOnLinux = (path: string) => withoutAddressesAndTimes(fixture(`${path}.expected`));

const headers = [
  { name: 'common.h', text: fixture('linux/common.h') },
  { name: 'wrappers.h', text: fixture('textbook/wrappers.h') },
];

export const compiled = (name: string, text: string) => ({
  name,
  image: buildExecutable([{ name: `${name}.c`, text }], { headers }),
});

export const built = (path: string) => compiled(path.split('/')[1], fixture(`${path}.c`));

/** A program with common.h, whose `main` is `body`. */
export const linuxSnippet = (body: string, outside = '') =>
  compiled('test', `#include "common.h"\n${outside}\nint main(int argc, char **argv) {\n${body}\nreturn 0; }`);

/** What contexts.c prints under qemu-riscv32, which cannot exec it again. */
export const REGISTERS_IN_FRAMES = `first used in a handler: 0 0, fcsr 0
after a handler: 7 7, fcsr 0x41
changed in the frame: 7 42, fcsr 0x41
after fork: 7 42, fcsr 0x41
child: exit 0
in the parent: 7 42, fcsr 0x41
signal 4, code 1, at the pc 1, frame aligned 1, context at 128
t0: 105
signal 5, code 1, at the pc 1, frame aligned 1, context at 128
t0: 105
signal 11, code 1, at the pc 0, frame aligned 1, context at 128
t0: 105
size of a context: 816
`;
