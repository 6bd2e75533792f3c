import { expect, test } from 'vitest';
import { buildExecutable } from '../../../scripts/cc/node/build.ts';
import { bundledImages } from '../../../scripts/cc/node/bundled.ts';
import { run } from '../../../scripts/library.ts';
import { fixture, program } from '../../support/programs.ts';

const runC = (text: string, options = {}) =>
  run({ programs: [{ name: 'test', image: buildExecutable([{ name: 'test.c', text }]) }], ...options });

test("printf, scanf, strings, the heap, streams and processes behave as the host's library does", async () => {
  expect((await run({ programs: [program('library-tour')] })).stdout).toBe(fixture('library-tour.expected'));
});

test('free really frees: a gibibyte passes through the heap in a few frames and no swap', async () => {
  const text = `#include <stdlib.h>
    int main(void) { for (int i = 0; i < 8000; i++) { int size = i % 2 ? 9000 : 260000; char *p = malloc(size); p[0] = p[size - 1] = 1; free(p); } }`;
  expect((await runC(text, { frames: 16, swap: 0 })).status).toBe(0);
});

test('fenv.h sets the rounding and reads the flags', async () => {
  const text = `#include <fenv.h>
    #include <stdio.h>
    int main(void) {
      volatile double one = 1;
      fesetround(FE_UPWARD);
      double third = one / 3;
      printf("%a %d", third, fetestexcept(FE_ALL_EXCEPT) == FE_INEXACT);
    }`;
  expect((await runC(text)).stdout).toBe('0x1.5555555555556p-2 1');
});

test('constructors run before main, and destructors after it, by their priorities', async () => {
  const text = `#include <stdio.h>
    __attribute__((constructor, destructor)) static void inner(void) { putchar('b'); }
    __attribute__((constructor(200), destructor(200))) static void outer(void) { putchar('a'); }
    int main(void) { putchar('-'); }`;
  expect((await runC(text)).stdout).toBe('ab-ba');
});

test('scanf reads standard input, and a failed assertion names its line', async () => {
  const text =
    '#include <assert.h>\n#include <stdio.h>\nint main(void) { int n, sum = 0; while (scanf("%d", &n) == 1) sum += n;\nassert(sum != 6); }';
  const { status, stderr } = await runC(text, { stdin: '1 2\r\n3' });
  expect([status, stderr]).toEqual([134, expect.stringMatching(/test.c:4.*sum != 6/)]);
});

test("a program's own read and write leave stdio alone, but its own malloc serves the library too", async () => {
  const text = `#include <stdio.h>
    #include <string.h>
    int write, allocations;
    int read(int address) { return address + 1; }
    void *malloc(size_t size) { static char heap[64]; allocations++; return heap; }
    int main(void) { scanf("%d", &write); strdup("x"); printf("%d %d", read(write), allocations); }`;
  expect((await runC(text, { stdin: '41' })).stdout).toBe('42 1');
});

test.each([
  ['fgetc(fopen("none", "r"));', /in fgetc \(stream-read.c:\d+\), after a call in main \(test.c:3\): .*null/],
  ['sscanf("1", "%d", (int *)0);', /after a call in main \(test.c:3\): write to/],
  ['((void (*)(void))0)();', /after a call in main \(test.c:3\): jump to/],
  ['volatile int huge[4000000]; huge[0] = 1;', /in main \(test.c:3\): .*stack overflow/],
])("the crash of %s names the program's own line", async (statement, message) => {
  const { messages } = await runC(`#include <stdio.h>\nint main(void) {\n${statement}\n}`);
  expect(messages).toEqual([expect.stringMatching(message)]);
});

test('a program can ask for the size of memory, and for its pages ahead of time', async () => {
  const text = `#include <stdio.h>
    #include <sys/mman.h>
    #include <unistd.h>
    int main(void) {
      unsigned char resident[8];
      long before = sysconf(_SC_AVPHYS_PAGES);
      void *pages = mmap(0, 8 * 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
      long taken = before - sysconf(_SC_AVPHYS_PAGES);
      mincore(pages, 8 * 4096, resident);
      printf("%ld %d %d", sysconf(_SC_PHYS_PAGES), taken >= 8, resident[0] + resident[7]);
    }`;
  expect((await runC(text, { frames: 50 })).stdout).toBe('50 1 2');
});

test('popen reads from and writes to a command of the bundled shell', async () => {
  const text = `#include <stdio.h>
    int main(void) {
      char line[40];
      FILE *from = popen("hello", "r"), *to = popen("count", "w");
      fgets(line, sizeof line, from);
      fputs(line, to);
      return pclose(from) + pclose(to);
    }`;
  const files = Object.fromEntries(bundledImages().map(({ name, image }) => [`/bin/${name}`, image]));
  expect(await runC(text, { files })).toMatchObject({ status: 0, stdout: '1 lines, 2 words, 13 bytes\n' });
});
