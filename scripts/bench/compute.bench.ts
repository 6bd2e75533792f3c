// Computation without paging, beside QEMU: with a page table (qemu-system-riscv32) and without (qemu-riscv32).

import { gcc, ofBench, ofTests } from './gcc.ts';
import { pagelab, sideBySide, timed, type Figure } from './measure.ts';

const COMPUTE_ROUNDS = 2000;
/** Enough that QEMU takes a second or two. */
const ROUNDS = { calls: 800, branches: 2000, bytes: 1500, 'large-data': 100, 'tlb-misses': 12, 'large-code': 15000 };
/** About half a second, so that warming up counts. */
const SHORT_ROUNDS = { huffman: 12_000, pictures: 600, hashes: 600_000, 'state-machine': 500_000 };

export default function* (scratch: string): Iterable<Figure> {
  function besideQemu(name: string, march: string, rounds: number, target: number): Figure {
    const program = gcc(scratch, march, ofBench(name));
    const times = sideBySide(
      () => pagelab(['run', '--frames', 8192, program, rounds]),
      () => timed('qemu-riscv32', [program, rounds]),
    );
    return { name: `${name} (${march})`, peer: 'qemu-riscv32', target, ...times };
  }

  const compute = gcc(scratch, 'rv32im', ofTests('compute.c'));
  const boot = [ofTests('sv32-boot.S'), `-DROUNDS=${COMPUTE_ROUNDS}`, '-Wl,-Ttext=0x80000000,-e,boot'];
  const board = '-M virt -display none -serial stdio -bios none -kernel'.split(' ');
  const standalone = gcc(scratch, 'rv32im', ofTests('compute.c'), ...boot);
  const times = sideBySide(
    () => pagelab(['run', '--frames', 1024, compute, COMPUTE_ROUNDS]),
    () => timed('qemu-system-riscv32', [...board, standalone]),
  );
  yield { name: 'compute', peer: 'qemu-system-riscv32', target: 1.5, ...times };

  for (const [name, rounds] of Object.entries(ROUNDS)) {
    for (const march of ['rv32im', 'rv32imac']) yield besideQemu(name, march, rounds, 3);
  }
  yield besideQemu('matrix-product', 'rv32imafdc', 40, 1);

  const short = Object.entries(SHORT_ROUNDS).map(([name, rounds]) => besideQemu(name, 'rv32imac', rounds, 3.5));
  yield* short;
  const mean = (side: 'ours' | 'theirs'): number =>
    short.reduce((product, figure) => product * figure[side], 1) ** (1 / short.length);
  yield {
    ...short[0],
    name: 'the geometric mean of those four',
    ours: mean('ours'),
    theirs: mean('theirs'),
    target: 2,
  };
}
