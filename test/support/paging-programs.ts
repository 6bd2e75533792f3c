// Seeded random programs for the laws of paging: one that runs alone, and a ring of processes that poll shared memory.

import { assemble } from '../../userland/toolchain/assembler/assemble.ts';
import { link } from '../../userland/toolchain/linker/link.ts';
import { snippet } from './programs.ts';
import { seeded } from './seeded.ts';

/**
 * One process that goes through phases. Each phase is a loop in a code page of its own, which loads, stores,
 * calls a function in another page, or passes a word through a pipe. With `crossesPages`, some loops and words lie
 * across two pages. `pages` is the most that the program can touch.
 */
export function loneProgram(seed: number, { crossesPages = true } = {}) {
  const { below, chance, pick } = seeded(seed ^ 0x10e);
  const [dataPages, phases] = [4 + below(24), 2 + below(4)];
  const times = (count: number, make) => Array.from({ length: count }, (_, index) => make(index)).join('\n');

  function phase(index: number) {
    const [first, width] = [below(dataPages), 1 + below(dataPages)];
    const address = () =>
      `li t0, ${4096 * ((first + below(width)) % dataPages) + (crossesPages && chance(0.25) ? 4094 : 0)}\nadd t0, t0, s0`;
    const call = (number: number, fd: string) =>
      `${address()}\nmv a0, ${fd}\nmv a1, t0\nli a2, 4\nli a7, ${number}\necall`;
    const steps = [
      ...Array(4).fill(() => `${address()}\nlw t1, 0(t0)`),
      ...Array(6).fill(() => `${address()}\nsw s1, 0(t0)`),
      () => `${address()}\ncall touch${below(phases)}`,
      () => `${call(64, 's3')}\n${call(63, 's2')}`,
      () => `li t1, ${1 + below(300)}\n1: addi t1, t1, -1\nbnez t1, 1b`,
    ];
    return `.balign 4096
      touch${index}: lw t1, 0(t0)
      ret
      .space ${crossesPages && chance(0.3) ? 4096 - 4 * (4 + below(20)) : 4}
      phase${index}: li s1, ${1 + below(5)}
      2: ${times(2 + below(20), () => pick(steps)())}
      addi s1, s1, -1
      bnez s1, 2b
      jr s4`;
  }

  const text = `.globl _start
    _start: la s0, area
    addi a0, sp, -16
    li a1, 0
    li a7, 59
    ecall
    lw s2, -16(sp)
    lw s3, -12(sp)
    ${times(2 * phases, () => `jal s4, phase${below(phases)}`)}
    li a0, 0
    li a7, 94
    ecall
    ${times(phases, phase)}
    .bss
    .balign 4096
    area: .space ${4096 * (dataPages + 1)}`;
  const name = `lone-${seed}`;
  return { name, image: link([assemble({ name: `${name}.s`, text })]), pages: dataPages + 2 * phases + 6 };
}

const POLLERS = `
  u32 count = argument(argc, argv, 1, 0), size = argument(argc, argv, 2, 0), habits = argument(argc, argv, 3, 0);
  u32 *shared = pages(1 + size, MAP_SHARED), *own = pages(size, MAP_PRIVATE), me = 0;
  while (me + 1 < count && fork() == 0) me++;
  u32 habit = habits >> 4 * me;
  EACH(round, 2) {
    for (u32 polls = 0; AT(shared, 0) != round * count + me; polls++) {
      if (habit & 4) AT(habit & 8 ? shared + WORDS_PER_PAGE + 1 + me : own, polls % 2 % size)++;
      if (habit % 4 == 1) sched_yield();
      if (habit % 4 == 2) sleep_ms(1);
      if (habit % 4 == 3) madvise(shared, 2, 21);
    }
    EACH(i, size) AT(own, i)++, AT(shared, 1 + i)++;
    AT(shared, 0)++;
  }
  if (me == count - 1) report("turns", AT(shared, size) / count);`;

/**
 * Processes that take turns to work, and poll shared memory in between. Each has its own habit while it polls: it may
 * spin, yield, sleep or page out, and may dirty pages. The last one prints "turns 2".
 */
export function pollers(seed: number) {
  const { below } = seeded(seed ^ 0x9011);
  return { ...snippet(POLLERS, 'pollers'), args: [2 + below(4), 1 + below(12), below(2 ** 20)].map(String) };
}
