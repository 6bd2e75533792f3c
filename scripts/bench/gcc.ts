// Builds the benchmarks' freestanding programs with a RISC-V gcc, so that QEMU runs the very same files.

import { mkdtempSync } from 'node:fs';
import { basename, join } from 'node:path';
import { packagePath } from '../common/node/package-root.ts';
import { timed } from './measure.ts';

const FREESTANDING = '-mabi=ilp32 -O2 -ffreestanding -nostdlib -static -fno-tree-loop-distribute-patterns'.split(' ');

export const ofBench = (name: string): string => packagePath(`scripts/bench/programs/${name}.c`);
export const ofTests = (file: string): string => packagePath('test/programs', file);

export function gcc(folder: string, march: string, source: string, ...others: string[]): string {
  const output = join(mkdtempSync(join(folder, 'gcc-')), basename(source, '.c'));
  const inputs = ['-I', ofTests(''), source, ...others];
  timed('riscv64-unknown-elf-gcc', [`-march=${march}`, ...FREESTANDING, ...inputs, '-o', output, '-lgcc']);
  return output;
}
