import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildExecutable } from '../../../../scripts/cc/node/build.ts';
import { buildWithGcc } from '../../../../scripts/cc/node/gcc.ts';
import { packagePath } from '../../../../scripts/common/node/package-root.ts';
import { run } from '../../../../scripts/library.ts';
import { scratchFolder } from '../../../support/command.ts';
import { fixture } from '../../../support/programs.ts';

const stdoutOf = async (image: Uint8Array) => (await run({ programs: [{ name: 'a', image }] })).stdout;

test.each(['language-tour', 'stack-arrays', 'extensions'])("the expected output of %s is gcc's", async (name) => {
  const image = buildWithGcc([packagePath(`test/programs/${name}.c`)], ['-w']);
  expect(await stdoutOf(image)).toBe(fixture(`${name}.expected`));
});

const TYPES = `#include <stdarg.h>
  struct small { char a, b, c; }; struct pair { int a, b; }; struct wide { long long a; }; struct large { int a[5]; };
  struct large mix(struct small s, long long x, struct large l, struct pair p, int i, long long split, short h, struct wide w, long long last);
  struct pair many(int n, ...);
  struct point { float x, y; };
  double reals(float a, double b, struct point p, int c, int d, double split, float e, double last, ...);\n`;
const CALLEE = `${TYPES}
  struct large mix(struct small s, long long x, struct large l, struct pair p, int i, long long split, short h, struct wide w, long long last) {
    l.a[0] += s.c, l.a[1] = x >> 32, l.a[2] = p.b + i, l.a[3] = (split >> 32) + split + h, l.a[4] = (w.a >> 32) + last; return l; }
  struct pair many(int n, ...) { va_list v; va_start(v, n); struct pair sum = {0, 0};
    while (n--) sum.a += va_arg(v, long long) >> 32, sum.b += va_arg(v, struct small).b, sum.b += va_arg(v, struct large).a[4]; return sum; }
  double reals(float a, double b, struct point p, int c, int d, double split, float e, double last, ...) {
    va_list v; va_start(v, last); c += va_arg(v, int); return a + b * p.y + c + d - split * e + last / va_arg(v, double); }`;
const CALLER = `${TYPES}#include <stdio.h>
  int main(void) { struct small s = {1, 2, 3}; struct large l = {{10, 0, 0, 0, 40}};
    struct large r = mix(s, 5LL << 32, l, (struct pair){6, 7}, 8, (9LL << 32) + 1, -2, (struct wide){11LL << 32}, 12);
    struct pair p = many(3, 1LL << 32, s, l, 2LL << 32, s, l, 4LL << 32, s, l);
    printf("%d %d %d %d %d %d %d %d", r.a[0], r.a[1], r.a[2], r.a[3], r.a[4], l.a[0], p.a, p.b);
    printf(" %g", reals(0.5, 1.1, (struct point){2, 3}, 4, 5, 6.1, 7, 8.2, 9, 0.5f)); }`;

test.each([
  ['calls', CALLER, CALLEE],
  ['is called by', CALLEE, CALLER],
])("our code %s gcc's, with structs, long longs, floats and varargs", async (_, ours, theirs) => {
  const path = join(scratchFolder({ 'theirs.c': theirs }), 'theirs.c');
  const assembly = Buffer.from(buildWithGcc([path], ['-O1', '-g0', '-march=rv32imafdc'], '-S')).toString();
  const image = buildExecutable([
    { name: 'ours.c', text: ours },
    { name: 'theirs.s', text: assembly },
  ]);
  expect(await stdoutOf(image)).toBe('13 5 15 8 23 10 7 126 -4.5');
});
