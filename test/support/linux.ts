// The programs in test/programs/linux and test/programs/textbook, each beside what it prints on Linux.

import { readdirSync } from 'node:fs';
import { buildExecutable } from '../../scripts/cc/executable.ts';
import { packagePath } from '../../scripts/host/package-root.ts';
import { fixture } from './programs.ts';

/** As `folder/name`. */
export const programsIn = (folder: string) =>
  readdirSync(packagePath('test/programs', folder)).flatMap((file) =>
    file.endsWith('.c') ? `${folder}/${file.slice(0, -2)}` : [],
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
