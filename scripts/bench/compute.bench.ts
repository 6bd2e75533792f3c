// Computation without paging, beside QEMU: with a page table (qemu-system-riscv32) and without (qemu-riscv32).

import { join } from 'node:path';
import { packagePath } from '../host/package-root.ts';
import { pagelab, sideBySide, timed, type Figure } from './measure.ts';

const COMPUTE_ROUNDS = 2000;
/** Enough that QEMU takes a second or two. */
const ROUNDS = { calls: 800, branches: 2000, bytes: 1500, 'large-data': 100, 'tlb-misses': 12, 'large-code': 15000 };
const FREESTANDING = '-mabi=ilp32 -O2 -ffreestanding -nostdlib -static -fno-tree-loop-distribute-patterns'.split(' ');

export default function* (scratch: string): Iterable<Figure> {
  const shared = packagePath('test/programs');
  function build(name: string, march: string, ...inputs: string[]): string {
    const output = join(scratch, `${name}-${march}.elf`);
    timed('riscv64-unknown-elf-gcc', [
      `-march=${march}`,
      ...FREESTANDING,
      '-I',
      shared,
      ...inputs,
      '-o',
      output,
      '-lgcc',
    ]);
    return output;
  }

  const source = join(shared, 'compute.c');
  const compute = build('compute', 'rv32im', source);
  const boot = [join(shared, 'sv32-boot.S'), `-DROUNDS=${COMPUTE_ROUNDS}`, '-Wl,-Ttext=0x80000000,-e,boot'];
  const board = '-M virt -display none -serial stdio -bios none -kernel'.split(' ');
  const standalone = build('standalone', 'rv32im', source, ...boot);
  const times = sideBySide(
    () => pagelab(['run', '--frames', 1024, compute, COMPUTE_ROUNDS]),
    () => timed('qemu-system-riscv32', [...board, standalone]),
  );
  yield { name: 'compute', peer: 'qemu-system-riscv32', target: 1.5, ...times };

  for (const [name, rounds] of Object.entries(ROUNDS)) {
    for (const march of ['rv32im', 'rv32imac']) {
      const program = build(name, march, packagePath(`scripts/bench/programs/${name}.c`));
      const times = sideBySide(
        () => pagelab(['run', '--frames', 8192, program, rounds]),
        () => timed('qemu-riscv32', [program, rounds]),
      );
      yield { name: `${name} (${march})`, peer: 'qemu-riscv32', target: 3, ...times };
    }
  }
}
