import { expect, test } from 'vitest';
import { buildExecutable } from '../../../../scripts/cc/executable.ts';
import { run } from '../../../../scripts/library.ts';
import { SourceError } from '../../../../userland/toolchain/source.ts';
import { fixture, program } from '../../../support/programs.ts';
import { seeded } from '../../../support/seeded.ts';

const build = (text: string) => buildExecutable([{ name: 'a.c', text }]);

test.each(['language-tour', 'stack-arrays'])('%s means what it means to gcc', async (name) => {
  expect((await run({ programs: [program(name)] })).stdout).toBe(fixture(`${name}.expected`));
});

test('several files link, each with its own statics', async () => {
  const sources = [
    {
      name: 'a.c',
      text: 'static int n = 1; extern int shared; int other(void); int main(void) { return n + shared + other(); }',
    },
    { name: 'b.c', text: 'static int n = 10; int shared = 100; int other(void) { return n; }' },
  ];
  expect((await run({ programs: [{ name: 'a', image: buildExecutable(sources) }] })).status).toBe(111);
});

test("a loop's only data references are those that its author wrote", async () => {
  const dataReferences = async (count: number) => {
    const image = build(
      `int a[100]; int main(void) { int sum = 0; for (int i = 0; i < ${count}; i++) sum += a[i % 100]; return sum; }`,
    );
    const { references, instructions } = (await run({ programs: [{ name: 'a', image }] })).stats;
    return references - instructions;
  };
  expect((await dataReferences(2000)) - (await dataReferences(1000))).toBe(1000);
});

test.each([
  ['int main(void) {\n  _Complex double x;\n}', /a.c:2:3: .*complex/],
  ['int main(void) { return 1.5 % 2; }', /a.c:1:29: .*fmod/],
  ['int main(void) { return 0x1.8; }', /'0x1.8' is not a valid number/],
  ['int main(void) { return *(int *)1.5; }', /cannot cast 'double' to 'int \*'/],
  ['int main(void) { return sqrt(2); }', /add #include <math.h>/],
  ['const int n = 2; int a[n];', /outside a function.*a const variable is not one/],
  ['int main(int n, char **v) { int a[n] = {0}; }', /variable-length array cannot be initialised/],
  ['int main(int n, char **v) { static int a[n]; }', /static or extern array's length/],
  ['int main(int n, char **v) { struct { int a[n]; } s; }', /in a struct, an array's length/],
  ['int main(int n, char **v) { goto end; int a[n]; end:; }', /cannot pass the declaration of .* 'a'/],
  ['int main(int n, char **v) { switch (n) { int a[n]; case 1:; } }', /cannot pass the declaration of .* 'a'/],
  ['enum later; int main(void) { enum later x; }', /size of 'enum later' is not known/],
  ['int f(void) __attribute__((error("no f here"))); int main(void) { return f(); }', /a.c:1:\d+: .*'f': no f here/],
  ['_Atomic int x;', /[Aa]tomic/],
  ['int main(void) {\n  int x = 1\n  return x;\n}', /a.c:2:12: .*';'/],
  ['int main(void) { printf("x"); }', /stdio.h/],
  ['int main(void) { char *s = “x”; }', /a.c:1:28: .*typographic/],
  ['int f(int a); int main(void) { return f(1, 2); }', /argument/],
  ['int main(void) { const int c = 1; c = 2; }', /const/],
  ['int missing(void);\nint main(void) { return missing(); }', /a.c:2:\d+: .*missing/],
  ['int main(void) { struct rusage usage; }', /add #include <sys\/resource.h>/],
  ['int main(void) { return mkdir("a"); }', /library does not have it/],
  ['#include "a.c"', /a.c:1:/],
  [`int x = ${'('.repeat(9000)}1${')'.repeat(9000)};`, /nested more than/],
])('a mistake is named at its place: %#', (text, message) => {
  expect(() => build(text)).toThrow(message);
});

test('comparing a char with EOF gets a warning, and comparing an int does not', () => {
  const warningsFor = (type: string) => {
    const [warnings, text] = [[], `#include <stdio.h>\nint main(void) { ${type} c; while ((c = getchar()) != EOF); }`];
    buildExecutable([{ name: 'a.c', text }], { warn: (message) => warnings.push(message) });
    return warnings;
  };
  expect([warningsFor('char'), warningsFor('int')]).toEqual([
    [expect.stringMatching(/a.c:2:\d+: .*never equals -1/)],
    [],
  ]);
});

test('an error shows its line with a caret', () => {
  expect(() => build('int main(void) { return y; }')).toThrow(/\n *int main\(void\) \{ return y; \}\n +\^$/);
});

test('damaged source gives a clear error or a program, never a crash', () => {
  const { below, pick } = seeded(1);
  const words = fixture('language-tour.c').split(/(?<=\W)/);
  const trials = Number(process.env.PAGELAB_FUZZ ?? 60);
  for (let trial = 0; trial < trials; trial++) {
    const text = words.toSpliced(below(words.length), below(3), pick(words)).join('');
    try {
      expect(build(text).length).toBeGreaterThan(0);
    } catch (error) {
      expect(error, `trial ${trial}: ${error.stack}`).toBeInstanceOf(SourceError);
    }
  }
});
