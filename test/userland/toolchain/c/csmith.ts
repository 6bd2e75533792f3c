// Compares pagelab's compiler with gcc on random programs from csmith. It needs csmith, a RISC-V gcc and QEMU.

import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { timed } from '../../../../scripts/bench/measure.ts';
import { buildExecutable } from '../../../../scripts/cc/node/build.ts';
import { buildWithGcc } from '../../../../scripts/cc/node/gcc.ts';
import { messageOf } from '../../../../scripts/common/user-error.ts';

const HEADERS = '/usr/include/csmith';
const RUNTIME = `#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#define STATIC static
#define UNDEFINED(x) (x)
#define LOG_INDEX
#define LOG_EXEC
#define FUNC_NAME(x) (safe_##x)
#define assert(x)
static uint32_t checksum;
static void transparent_crc(uint64_t value, const char *name, int flag) { checksum = (checksum ^ value ^ (value >> 32) * 31) * 16777619; }
static void transparent_crc_bytes(const void *bytes, int count, const char *name, int flag) { while (count--) transparent_crc(((const uint8_t *)bytes)[count], name, flag); }
static void platform_main_begin(void) {}
static void crc32_gentab(void) {}
#define crc32_context checksum
static void platform_main_end(uint32_t sum, int flag) { printf("checksum = %X\\n", sum); }
#include "${HEADERS}/safe_math.h"
`;
const PATIENCE_MS = { gcc: 500, ours: 20_000 };

function outputOf(path: string, image: Uint8Array, timeout: number): string | undefined {
  writeFileSync(path, image, { mode: 0o755 });
  const { status, stdout, error } = spawnSync('qemu-riscv32', [path], {
    timeout,
    killSignal: 'SIGKILL',
    encoding: 'utf8',
  });
  return error ? undefined : `${stdout.trim()}, status ${status}`;
}

/** `endless` if gcc's build does not end soon, as some of csmith's programs never do. Otherwise what differs, if anything. */
export function compareWithGcc(
  seed: number,
  floats: boolean,
  scratch: string,
): 'same' | 'endless' | { difference: string } {
  const generated = timed('csmith', ['--seed', seed, floats ? '--float' : '--no-float', '--no-argc'], {
    cwd: scratch,
  }).stdout;
  const source = { name: join(scratch, 'random.c'), text: generated.replace('#include "csmith.h"', RUNTIME) };
  writeFileSync(source.name, source.text);
  const expected = outputOf(
    join(scratch, 'theirs'),
    buildWithGcc([source.name], ['-w', '-march=rv32imafdc']),
    PATIENCE_MS.gcc,
  );
  if (expected === undefined) return 'endless';
  try {
    const actual = outputOf(join(scratch, 'ours'), buildExecutable([source]), PATIENCE_MS.ours);
    return actual === expected && expected.startsWith('checksum')
      ? 'same'
      : { difference: `seed ${seed}: ${actual}, against gcc's ${expected}` };
  } catch (error) {
    return { difference: `seed ${seed}: ${messageOf(error)}` };
  }
}
