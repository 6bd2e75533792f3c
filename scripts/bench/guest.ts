// Builds the benchmarks' own small programs with pagelab's compiler.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildExecutable } from '../cc/node/build.ts';

const HEADERS = ['stdlib.h', 'sys/mman.h', 'sys/wait.h', 'unistd.h'].map((name) => `#include <${name}>\n`).join('');

/** `body` sees `pages` and `count`, the program's two arguments, and `area`, a mapping of that many pages. */
export function guestImage(body: string): Uint8Array {
  const text = `${HEADERS}int main(int argc, char **argv) {
    unsigned pages = atoi(argv[1]), count = atoi(argv[2]);
    volatile char *area = mmap(0, pages * 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    ${body}
    return 0;
  }`;
  return buildExecutable([{ name: 'guest.c', text }]);
}

export function guestFile(folder: string, name: string, body: string): string {
  writeFileSync(join(folder, name), guestImage(body));
  return join(folder, name);
}

/** With fewer frames than pages, every touch is a major fault whose victim is dirty. */
export const SWEEP = 'for (unsigned page = 0; count--; page = page + 1 == pages ? 0 : page + 1) area[page * 4096]++;';
