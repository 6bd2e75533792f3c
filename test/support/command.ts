// Drives the `pagelab` command and the outside tools, for tests.

import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { PAGELAB } from '../../scripts/bench/measure.ts';
import { packagePath } from '../../scripts/common/node/package-root.ts';

/** A folder holding `files`, removed when the test ends. Its name has a space, as many students' folders do. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'pagelab test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function spawn(command: string, args: (string | number)[], options = {}) {
  const result = spawnSync(command, args.map(String), { encoding: 'utf8', input: '', maxBuffer: 1 << 28, ...options });
  if (result.error) throw result.error;
  return { status: result.status, signal: result.signal, stdout: result.stdout, stderr: result.stderr };
}

/** The built command. `npm test` builds it first. */
export { PAGELAB };
export const pagelab = (args: (string | number)[], options = {}) =>
  spawn(process.execPath, [...PAGELAB, ...args], options);

/** For external tests: builds a freestanding program, which may include test/programs/guest.h. */
export function gcc(source: string, output: string, ...flags: string[]) {
  const target = ['-march=rv32im', '-mabi=ilp32', '-O2', '-g', '-ffreestanding', '-nostdlib', '-static'];
  const include = ['-fno-tree-loop-distribute-patterns', `-I${packagePath('test/programs')}`];
  execFileSync('riscv64-unknown-elf-gcc', [...target, ...include, ...flags, '-o', output, source, '-lgcc']);
  return output;
}

/** For external tests. The shell turns core files off. */
export const qemu = (args: (string | number)[], options = {}) =>
  spawn('sh', ['-c', 'ulimit -c 0; qemu-riscv32 "$@"; exit $?', 'sh', ...args], options);
