// Seeded random programs that fork, map, protect, load and store, and check every value against a plain model of memory.
// A wrong value prints "wrong". A call or a child that does not end as the model says prints "odd".

import { assemble } from '../../userland/toolchain/assembler/assemble.ts';
import { link } from '../../userland/toolchain/linker/link.ts';
import { seeded } from './seeded.ts';

const BASE = 0x203f0000; // The window straddles two leaf page tables.
const WINDOW = 40;
const FILE_PAGES = 12;
const MAX_PROCESSES = 12;
const [FILE_FD, PIPE_IN, PIPE_OUT] = ['s1', 's2', 's3'];
const SIGSEGV = 11;

// Processes run side by side, so in memory that they share each writes only its own column, a word of every page.
// A page of the model is a Map from offset to word; a mapping is { page, shared, rights, file, copied }.

export function workloadSource(seed: number, length = 120) {
  const random = seeded(seed);
  const file = Array.from({ length: FILE_PAGES }, () => new Map());
  const bodies: string[] = [];
  let columns = 0;

  function process(space, budget: number, depth: number) {
    const column = 64 * columns++;
    const settled = [column];
    const lines: string[] = [];
    const children = [];
    const emit = (...more: string[]) => lines.push(...more);
    const address = (index: number, offset = 0) => BASE + 4096 * index + offset;
    const call = (number: number, args, expected?: number) => {
      args.forEach((arg, i) => emit(typeof arg === 'number' ? `li a${i}, ${arg}` : `mv a${i}, ${arg}`));
      emit(`li a7, ${number}`, 'ecall');
      if (expected !== undefined) emit(`li t1, ${expected}`, 'beq a0, t1, 1f', 'j odd', '1:');
    };
    const expectWord = (at: string, value: number) =>
      emit(`lw t0, ${at}`, `li t1, ${value}`, 'beq t0, t1, 1f', 'j wrong', '1:');
    const range = () => {
      const start = random.below(WINDOW);
      return [start, 1 + random.below(Math.min(14, WINDOW - start))];
    };
    const indexes = (start: number, count: number) => Array.from({ length: count }, (_, i) => start + i);
    const pageWith = (rights: number) => random.pick(indexes(0, WINDOW).filter((i) => space[i]?.rights >= rights));
    const write = (index: number, offset: number, value: number) => {
      const mapping = space[index];
      if (!mapping.shared && !mapping.copied) Object.assign(mapping, { page: new Map(mapping.page), copied: true });
      mapping.page.set(offset, value);
    };
    const isPlain = (index: number) => space[index]?.rights === 3 && !space[index].shared && !space[index].file;
    const check = (index: number) => {
      const { page, shared, file } = space[index];
      const offset = shared ? random.pick(settled) : file ? column : (random.pick([...page.keys()]) ?? column);
      emit(`li t2, ${address(index, offset)}`);
      if (offset !== 4094) expectWord('0(t2)', page.get(offset) ?? 0);
      else emit('lh t0, 0(t2)', `li t1, ${page.get(offset)}`, 'beq t0, t1, 1f', 'j wrong', '1:');
    };
    const waitFor = (child) => {
      emit(`lw a1, ${child.slot}(s0)`);
      call(95, [1, 'a1', 's4', 4, 0], 0);
      emit('lw a0, 20(s4)', `li t1, ${child.status}`, 'beq a0, t1, 1f', 'j odd', '1:');
      settled.push(...child.settled);
    };
    const seekInFile = (index: number) => call(62, [FILE_FD, 0, 4096 * index + column, 's4', 0], 0);

    const actions = {
      mmap() {
        const [start, wanted] = range();
        const [shared, isFile] = [random.chance(0.3), random.chance(0.25)];
        const first = isFile ? random.below(FILE_PAGES) : 0;
        const count = isFile ? Math.min(wanted, FILE_PAGES - first) : wanted;
        const flags = 0x10 | (shared ? 1 : 2) | (isFile ? 0 : 0x20);
        call(222, [address(start), 4096 * count, 3, flags, isFile ? FILE_FD : -1, first], address(start));
        for (let i = 0; i < count; i++) {
          const origin = isFile ? file[first + i] : undefined;
          space[start + i] = { page: origin ?? new Map(), shared, rights: 3, file: origin, copied: false };
        }
      },
      munmap() {
        const [start, count] = range();
        call(215, [address(start), 4096 * Math.ceil(count / 3)], 0);
        space.fill(undefined, start, start + Math.ceil(count / 3));
      },
      mprotect() {
        const [start, count] = range();
        const rights = random.pick([0, 1, 3, 3, 3]);
        if (!indexes(start, count).every((i) => space[i])) return;
        call(226, [address(start), 4096 * count, rights], 0);
        for (const i of indexes(start, count)) space[i].rights = rights;
      },
      store() {
        const [index, value] = [pageWith(3), random.word()];
        if (index === undefined) return;
        emit(
          `li t2, ${address(index, column)}`,
          `li t0, ${value}`,
          random.pick(['sw t0, 0(t2)', 'amoswap.w zero, t0, (t2)']),
        );
        write(index, column, value);
      },
      load() {
        const index = pageWith(1);
        if (index !== undefined) check(index);
      },
      // The high half lands in the next page's first word, which is the first process's column.
      straddle() {
        const index = random.pick(indexes(0, WINDOW).filter((i) => isPlain(i) && isPlain(i + 1)));
        const [low, high] = [random.below(0x8000), random.below(0x8000)];
        if (index === undefined) return;
        emit(`li t2, ${address(index, 4094)}`, `li t0, ${(high << 16) | low}`, 'sw t0, 0(t2)');
        write(index, 4094, low);
        write(index + 1, 0, ((space[index + 1].page.get(0) ?? 0) & ~0xffff) | high);
      },
      // Hot enough to be translated.
      sweep() {
        const start = pageWith(3);
        if (start === undefined) return;
        let count = 1;
        while (space[start + count]?.rights === 3) count++;
        const value = random.word();
        emit(`li a0, ${address(start, column)}`, `li a1, ${count}`, `li a2, ${value}`, 'call sweep');
        for (const i of indexes(start, count)) write(i, column, value);
      },
      throughPipe() {
        const [from, to] = [pageWith(1), pageWith(3)];
        if (from === undefined || to === undefined) return;
        call(64, [PIPE_OUT, address(from, column), 4], 4);
        call(63, [PIPE_IN, address(to, column), 4], 4);
        write(to, column, space[from].page.get(column) ?? 0);
      },
      writeFile() {
        const [index, value] = [random.below(FILE_PAGES), random.word()];
        seekInFile(index);
        emit(`li t0, ${value}`, 'sw t0, 0(s4)');
        call(64, [FILE_FD, 's4', 4], 4);
        file[index].set(column, value);
      },
      readFile() {
        const index = random.below(FILE_PAGES);
        seekInFile(index);
        call(63, [FILE_FD, 's4', 4], 4);
        expectWord('0(s4)', file[index].get(column) ?? 0);
      },
      discard() {
        const index = pageWith(0);
        if (index === undefined) return;
        call(233, [address(index), 4096, 4], 0);
        if (!space[index].shared) Object.assign(space[index], { page: space[index].file ?? new Map(), copied: false });
      },
      // Hints, msync and a brief mlock, none of which may change what memory holds.
      hint() {
        const index = pageWith(1);
        if (index === undefined) return;
        if (random.chance(0.6))
          return call(233, [address(index), 4096 * (1 + random.below(4)), random.pick([1, 2, 3, 21])]);
        if (space[index].file) return call(227, [address(index), 4096, 4]);
        call(228, [address(index), 4096]);
        actions.load();
        call(229, [address(index), 4096]);
      },
      fork() {
        if (depth === 3 || columns >= MAX_PROCESSES) return;
        const inherited = space.map(
          (mapping) => mapping && { ...mapping, page: mapping.copied ? new Map(mapping.page) : mapping.page },
        );
        const child = { ...process(inherited, Math.ceil(budget / 2), depth + 1), slot: 4 * children.length };
        call(220, [17, 0]);
        emit('bgez a0, 1f', 'j odd', '1: bnez a0, 1f', `j ${child.label}`, `1: sw a0, ${child.slot}(s0)`);
        if (random.chance(0.3)) waitFor(child);
        else children.push(child);
      },
    };
    const weights = { mmap: 4, munmap: 1, mprotect: 2, store: 10, load: 12, straddle: 2, sweep: 3, throughPipe: 2 };
    const menu = Object.entries({ ...weights, writeFile: 1, readFile: 1, discard: 1, hint: 2, fork: 2 }).flatMap(
      ([name, weight]) => Array(weight).fill(actions[name]),
    );

    // Each process opens the file and a pipe for itself, so that no offset is shared.
    emit(`process${column}:`, 'la a1, name');
    call(56, [-100, 'a1', 0o102, 0o644]);
    emit(`mv ${FILE_FD}, a0`);
    if (depth === 0) call(46, [FILE_FD, 4096 * FILE_PAGES, 0], 0);
    call(59, ['s4', 0], 0);
    emit(`lw ${PIPE_IN}, 0(s4)`, `lw ${PIPE_OUT}, 4(s4)`);

    for (let step = 0; step < budget; step++) (depth === 0 && step < 4 ? actions.mmap : random.pick(menu))();
    children.forEach(waitFor);
    for (const index of indexes(0, WINDOW)) if (space[index]?.rights >= 1) check(index);

    const forbidden = random.pick(indexes(0, WINDOW).filter((i) => !(space[i]?.rights === 3)));
    const crashes = depth > 0 && forbidden !== undefined && random.chance(0.3);
    if (crashes)
      emit(
        `li t2, ${address(forbidden)}`,
        space[forbidden]?.rights === 1 ? 'sw zero, 0(t2)' : 'lw t0, 0(t2)',
        'j wrong',
      );
    if (depth === 0) emit('la a1, fine', 'j say');
    else call(94, [0]);
    bodies.push(lines.join('\n'));
    return { label: `process${column}`, status: crashes ? SIGSEGV : 0, settled };
  }

  process(Array(WINDOW).fill(undefined), length, 0);
  return `
    .globl _start
    _start: la s0, pids
      addi s4, sp, -256
      j process0
    sweep: li t3, 40
    1: mv t4, a0
      mv t5, a1
    2: sw a2, 0(t4)
      li t6, 4096
      add t4, t4, t6
      addi t5, t5, -1
      bnez t5, 2b
      addi t3, t3, -1
      li a1, 1
      bnez t3, 1b
      ret
    wrong: la a1, isWrong
      li s5, 99
      j say
    odd: la a1, isOdd
      li s5, 98
    say: li a0, 1
      li a2, 6
      li a7, 64
      ecall
      mv a0, s5
      li a7, 94
      ecall
    ${bodies.join('\n')}
    .data
    name: .string "data"
    fine: .ascii "right\\n"
    isWrong: .ascii "wrong\\n"
    isOdd: .ascii "odd  \\n"
    .bss
    .balign 4
    pids: .space 64
  `;
}

/** A program that prints "right\n" and exits with 0 on a correct kernel. */
export const workload = (seed: number, length?: number) => ({
  name: `workload-${seed}`,
  image: link([assemble({ name: `workload-${seed}.s`, text: workloadSource(seed, length) })]),
});

// prettier-ignore
export const POLICIES = [
  'fifo', 'min', 'lru', 'mru', 'lfu', 'random', 'clock', 'clock:load=clear', 'second-chance', 'nth-chance',
  'enhanced-clock', 'nru', 'aging', 'second-chance-list', 'arc', 'car', 'cart', 'mfu', 'wsclock',
];

/** A random combination of the options under which every workload must still be right. */
export function randomSettings(seed: number) {
  const { pick, below, chance } = seeded(seed ^ 0x5eed);
  const software = chance(0.3);
  const [tlb, tlbWays] = pick([
    [64, 0],
    [8, 0],
    [5, 0],
    [16, 4],
    ...(software
      ? []
      : [
          [2, 0],
          [8, 2],
        ]),
  ]);
  const cache = chance(0.2)
    ? pick(['32k:ways=2:index=vipt', '8k:index=vivt,64k:ways=4', '16k:ways=1:split'])
    : undefined;
  return {
    seed,
    frames: pick([4, 4, 5, 8, 4 + below(20), 4 + below(61)]),
    policy: pick(POLICIES),
    allocation: pick([
      'global',
      'global',
      'equal',
      'proportional',
      'priority',
      'working-set:window=400',
      'pff:grow=50:shrink=200',
    ]),
    pageout: chance(0.6),
    prefetch: pick([0, 0, 2, 8]),
    cluster: pick([1, 1, 2, 8]),
    diskScheduler: pick(['fcfs', 'fair']),
    quantum: pick([10_000, 100_000, 10_000_000]),
    cost: { diskRequest: pick([500, 20_000, 8_000_000]), diskPage: 100 },
    tlb,
    tlbWays,
    tlbReplacement: pick(['fifo', 'random', 'lru']),
    tlbSecondLevel: pick([0, 0, 16]),
    tlbRefill: software ? 'software' : 'hardware',
    asids: pick([512, 512, 2, 1]),
    trapPage: pick(software ? ['none', 'locked'] : ['none', 'none', 'private', 'global', 'locked']),
    useBits: pick(['hardware', 'hardware', 'emulated', 'use-only', 'dirty-only']),
    cache,
    colouring: cache !== undefined && chance(0.5),
    inject: {
      reorder: chance(0.3),
      slowDisk: pick([0, 1_000_000]),
      interrupts: pick([0, 0, 7]),
      writeErrors: pick([0, 0, 0.2]),
    },
  };
}

/** The same, with trouble that may end processes. They must still never see a wrong value. */
export function hostileSettings(seed: number) {
  const { pick, below } = seeded(seed ^ 0xbad);
  const settings = randomSettings(seed);
  const trouble = {
    readErrors: pick([0, 0.002, 0.03]),
    emptyPool: pick([0, 0.05]),
    writeErrors: pick([0, 0.3, 0.3, 1]),
  };
  return { ...settings, swap: pick([undefined, below(60)]), inject: { ...settings.inject, ...trouble } };
}
