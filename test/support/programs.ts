// Runs small C programs on the real kernel, for tests.

import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { buildExecutable } from '../../scripts/cc/node/build.ts';
import { packagePath } from '../../scripts/common/node/package-root.ts';
import { run } from '../../scripts/library.ts';

export const fixture = (name: string) => readFileSync(packagePath('test/programs', name), 'utf8');

const images = new Map();
function imageOf(name: string, text: string) {
  const headers = [{ name: 'guest.h', text: fixture('guest.h') }];
  if (!images.has(text)) images.set(text, buildExecutable([{ name, text }], { headers }));
  return images.get(text);
}

/** One of test/programs. */
export const program = (name: string, ...args) => ({
  name,
  image: imageOf(`${name}.c`, fixture(`${name}.c`)),
  args: args.map(String),
});

const PRELUDE = `#include "guest.h"
  #define EACH(i, count) for (u32 i = 0; i < (count); i++)
  #define AT(area, page) ((volatile u32 *)(area))[(page) * WORDS_PER_PAGE]
  enum { RW = PROT_READ | PROT_WRITE };
  static long open(const char *name, int flags) { return syscall3(56, -100, name, flags); }
  static void *map_file(int fd, u32 count, int sharing) { return (void *)syscall6(222, 0, count * PAGE, RW, sharing, fd, 0); }
  static long madvise(void *at, u32 count, int advice) { return syscall3(233, at, count * PAGE, advice); }
  static long mlock(void *at, u32 count) { return syscall3(228, at, count * PAGE, 0); }
  static void sleep_ms(u32 ms) { u32 time[4] = {ms / 1000, 0, ms % 1000 * 1000000, 0}; syscall3(407, 1, 0, time); }
  static void compute(u32 steps) { while (steps--) __asm__ volatile(""); }
`;

/** A program whose `main` is `body`. It has guest.h and a few more calls, and touches little but its stack and code. */
export const snippet = (body: string, name = 'test') => ({
  name,
  image: imageOf(`${name}.c`, `${PRELUDE}\nint main(int argc, char **argv) {\n${body}\nreturn 0; }`),
});

/** Runs programs, keeping the kernel's events, and checks that nothing leaks. */
export async function runChecked(programs, options = {}) {
  const events = [];
  const result = await run({ programs: [programs].flat(), onEvent: (event) => events.push(event), ...options });
  expect(result.stats.leaked).toEqual({ frames: 0, swapSlots: 0, kernelFrames: 0 });
  return { ...result, events, of: (type: string) => events.filter((event) => event.type === type) };
}

export const runSnippet = (body: string, options = {}) => runChecked(snippet(body), options);
