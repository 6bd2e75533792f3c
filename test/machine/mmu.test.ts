import { describe, expect, test } from 'vitest';
import { parseCacheSpec } from '../../machine/cache/spec.ts';
import { Pte, makeEntry } from '../../machine/hardware.ts';
import { MachineCheck } from '../../machine/machine.ts';
import { DEFAULT_MACHINE_OPTIONS, whyImpossible } from '../../machine/options.ts';
import { ECALL, bytesOf } from './instructions.ts';
import { EVERYTHING, TRAP_VECTOR, contextAt, smallMachine } from './tiny-kernel.ts';

const { VALID, USER, READ, WRITE, EXECUTE, GLOBAL, USED, DIRTY } = Pte;

/** Pages 1 to 8 are mapped to the frames of the same numbers. */
function mapped(options = {}) {
  const rig = smallMachine(options);
  for (let page = 1; page <= 8; page++) rig.space.map(page, page);
  const read = (...pages) => pages.map((page) => rig.mmu.readUser(page << 12, new Uint8Array(1))?.cause).at(-1);
  const write = (page) => rig.mmu.writeUser(page << 12, new Uint8Array(1))?.cause;
  const held = (level = 1) =>
    rig.machine.inspect
      .tlbEntries()
      .flatMap((entry) => (entry.level === level ? [entry.page] : []))
      .sort();
  return { ...rig, read, write, held, tlb: () => rig.machine.counters().tlb };
}

describe('the page table', () => {
  test('a load sets the use bit, and only a store sets the dirty bit', () => {
    const { read, write, space } = mapped();
    read(1);
    expect(space.entry(1) & (USED | DIRTY)).toBe(USED);
    write(1);
    expect(space.entry(1) & (USED | DIRTY)).toBe(USED | DIRTY);
  });

  test('hardware without those bits neither sets nor needs them', () => {
    const { write, space } = mapped({ hasUseBit: false, hasDirtyBit: false });
    expect(write(1)).toBeUndefined();
    expect(space.entry(1)).toBe(makeEntry(1, EVERYTHING));
  });

  test.each([
    ['invalid', EVERYTHING & ~VALID],
    ['read-only', EVERYTHING & ~WRITE],
    ["the kernel's", EVERYTHING & ~USER],
    ['writable but not readable', EVERYTHING & ~READ],
  ])('a store to a page that is %s faults and sets no bit', (_, flags) => {
    const { write, space } = mapped();
    space.map(1, 1, flags);
    expect(write(1)).toBe('page-fault');
    expect(space.entry(1)).toBe(makeEntry(1, flags));
  });

  test('an entry of the root can map 4 MiB, if its frame is aligned', () => {
    const { machine, memory, read, space } = mapped({ frames: 1024 });
    memory.writeWord(space.root, 1, makeEntry(0, EVERYTHING));
    memory.writeWord(space.root, 2, makeEntry(1, EVERYTHING));
    expect([read(1024 + 5), read(2048)]).toEqual([undefined, 'page-fault']);
    expect(machine.inspect.explain(0x405123).mapping).toMatchObject({ frame: 5, offset: 0x123 });
  });

  test('an entry that points outside memory is a machine check', () => {
    const { read, space } = mapped();
    space.map(1, 999);
    expect(() => read(1)).toThrow(/entry for 0x00001000 points to frame 999/);
  });

  test('an explanation shows the TLB and both levels, and sets no use bit', () => {
    const { machine, read, space } = mapped();
    read(1);
    expect(machine.inspect.explain(0x1000).tlb).toMatchObject([{ page: 1, asid: 0 }]);
    const levels = [{ table: space.root, index: 0 }, { index: 2 }];
    expect(machine.inspect.explain(0x2000)).toMatchObject({ tlb: [], levels, mapping: { frame: 2 } });
    expect(space.entry(2) & USED).toBe(0);
  });
});

describe('the TLB', () => {
  test('goes stale until it is flushed', () => {
    const { mmu, read, space } = mapped();
    read(1);
    space.map(1, 0, 0);
    expect(read(1)).toBeUndefined();
    mmu.flushPage(0, 1);
    expect(read(1)).toBe('page-fault');
  });

  test('a hit does not set a use bit that was cleared', () => {
    const { read, space } = mapped();
    read(1);
    space.map(1, 1);
    read(1);
    expect(space.entry(1) & USED).toBe(0);
  });

  test.each([
    ['fifo', [2, 3, 4]],
    ['lru', [1, 3, 4]],
  ])('%s replacement keeps %j', (replacement, kept) => {
    const { read, held, tlb } = mapped({ tlb: { entries: 3, replacement } });
    read(1, 2, 3, 1, 4);
    expect(held()).toEqual(kept);
    expect(tlb()).toMatchObject({ hits: 1, misses: 4 });
  });

  test.each(['fifo', 'lru', 'random'])('%s replacement fills an empty slot before it evicts', (replacement) => {
    const { mmu, read, held } = mapped({ tlb: { entries: 4, replacement } });
    read(1, 2, 3, 4);
    mmu.flushPage(0, 3);
    read(5);
    expect(held()).toEqual([1, 2, 4, 5]);
  });

  test('pages of one set conflict while other sets have room', () => {
    const { read, held } = mapped({ tlb: { entries: 4, ways: 2 } });
    read(1, 3, 5);
    expect(held()).toEqual([3, 5]);
  });

  test('a second level saves the walk, at its own cost', () => {
    const { read, tlb, timer } = mapped({ tlb: { entries: 1, secondLevel: 4 }, costs: { copyPage: 0 } });
    const start = timer.now();
    read(1, 2, 1);
    expect(tlb()).toMatchObject({ misses: 3, secondLevelHits: 1, walks: 2 });
    expect(timer.now() - start).toBe(2 * 2 * 10 + 5);
  });

  test('keeps address spaces apart, except for global entries', () => {
    const { mmu, read, held, space, addressSpace } = mapped();
    space.map(2, 2, EVERYTHING | GLOBAL);
    read(1, 2);
    mmu.activate(addressSpace().root, 1);
    expect([read(1), read(2)]).toEqual(['page-fault', undefined]);
    mmu.flushAsid(1);
    expect(held()).toEqual([1, 2]);
    mmu.flushAsid(0);
    expect(held()).toEqual([2]);
  });

  test('a locked entry outlasts replacement and flushes, and a set of them is a machine check', () => {
    const { mmu, read, held } = mapped({ tlb: { entries: 2 } });
    mmu.loadEntry(7, makeEntry(7, EVERYTHING), true);
    read(1, 2, 3);
    mmu.flushAll();
    expect(held()).toEqual([7]);
    mmu.loadEntry(8, makeEntry(8, EVERYTHING), true);
    expect(() => read(1)).toThrow(/every way .* is locked/);
  });

  test('loaded by software, it misses on a new page and on the first store', () => {
    const { mmu, read, write } = mapped({ tlb: { refill: 'software' } });
    expect(read(1)).toBe('tlb-miss');
    mmu.loadEntry(1, makeEntry(1, EVERYTHING), false);
    expect([read(1), write(1)]).toEqual([undefined, 'tlb-miss']);
    mmu.loadEntry(1, makeEntry(1, EVERYTHING | DIRTY), false);
    expect(write(1)).toBeUndefined();
    mmu.loadEntry(1, makeEntry(1, EVERYTHING & ~WRITE), false);
    expect(write(1)).toBe('page-fault');
  });

  test('a refill handler that is not in the TLB is a machine check, and users cannot run it', () => {
    const { cpu, mmu, memory } = mapped({ tlb: { refill: 'software' } });
    memory.write(1, 0, bytesOf(ECALL));
    cpu.setTrapVector(TRAP_VECTOR);
    expect(() => cpu.run(contextAt(0x1000))).toThrow(MachineCheck);
    mmu.loadEntry(TRAP_VECTOR >>> 12, makeEntry(1, VALID | EXECUTE | GLOBAL), true);
    expect(cpu.run(contextAt(TRAP_VECTOR))).toEqual({ cause: 'page-fault', address: TRAP_VECTOR, access: 'fetch' });
  });

  test.each([
    [{ entries: -1 }, /TLB entries/],
    [{ entries: 0, refill: 'software' }, /needs 5 entries/],
    [{ entries: 10, ways: 4 }, /cannot be divided/],
    [{ entries: 4, refill: 'software' }, /needs 5 entries/],
    [{ entries: 8, ways: 2, refill: 'software' }, /needs 3 ways/],
  ])('%j is refused in words', (tlb, words) => {
    const defaults = DEFAULT_MACHINE_OPTIONS;
    expect(whyImpossible({ ...defaults, tlb: { ...defaults.tlb, ...tlb } })).toMatch(words);
  });
});

test('with a cache, a miss costs cycles, and a frame that the kernel refills misses again', () => {
  const { cpu, memory, timer, machine } = mapped({ cache: parseCacheSpec('32k') });
  const cyclesOfRun = () => {
    const start = timer.now();
    cpu.run(contextAt(0x1000));
    return timer.now() - start;
  };
  memory.write(1, 0, bytesOf(ECALL));
  const [, warm] = [cyclesOfRun(), cyclesOfRun()];
  memory.copy(1, 2);
  memory.copy(2, 1);
  expect(cyclesOfRun()).toBeGreaterThan(warm + 10);
  expect(machine.counters().cache.accesses).toBe(3);
});
