import { expect, test } from 'vitest';
import { Pte, makeEntry } from '../../machine/hardware.ts';
import { EVERYTHING, smallMachine } from './tiny-kernel.ts';

/** Megapages 1 and 2 are mapped to the frames from 1024 and from 0. */
function mapped(tlb = {}) {
  const rig = smallMachine({ frames: 2048, tlb });
  const setRoot = (index, entry) => rig.memory.writeWord(rig.space.root, index, entry);
  setRoot(1, makeEntry(1024, EVERYTHING));
  setRoot(2, makeEntry(0, EVERYTHING));
  const read = (...pages) => pages.map((page) => rig.mmu.readUser(page << 12, new Uint8Array(1))?.cause).at(-1);
  const write = (page) => rig.mmu.writeUser(page << 12, Uint8Array.of(7))?.cause;
  const held = () => rig.machine.inspect.tlbEntries();
  return { ...rig, setRoot, read, write, held, tlb: () => rig.machine.counters().tlb };
}

test('one entry of the TLB covers a megapage, and one step of a walk finds it', () => {
  const { read, write, held, tlb, memory, space, timer } = mapped();
  const before = timer.now();
  read(1500, 1024, 2047);
  expect(timer.now() - before).toBe(10 + 3);
  expect(tlb()).toMatchObject({ misses: 1, hits: 2 });
  expect(held()).toMatchObject([{ page: 1024, entry: makeEntry(1024, EVERYTHING | Pte.USED), isMegapage: true }]);
  write(2048 + 9);
  expect(memory.readWord(9, 0)).toBe(7);
  expect(memory.readWord(space.root, 2) & Pte.DIRTY).toBe(Pte.DIRTY);
});

test('it is stale until any of its pages is flushed', () => {
  const { read, setRoot, mmu } = mapped({ secondLevel: 4 });
  read(1024);
  setRoot(1, 0);
  mmu.flushPage(0, 2048);
  expect(read(1100)).toBeUndefined();
  mmu.flushPage(0, 2047);
  expect(read(1100)).toBe('page-fault');
});

test('a small page that was not flushed hides its part of a new megapage', () => {
  const { read, write, setRoot, space, memory } = mapped();
  space.map(3072, 5, EVERYTHING | Pte.DIRTY);
  read(3072);
  setRoot(3, makeEntry(1024, EVERYTHING));
  write(3073);
  write(3072);
  expect([5, 1024, 1025].map((frame) => memory.readWord(frame, 0))).toEqual([7, 0, 7]);
});

test('neighbouring megapages lie in different sets', () => {
  const { read, tlb } = mapped({ entries: 2, ways: 1 });
  read(1024, 2048, 1025, 2049);
  expect(tlb().misses).toBe(2);
});

test('the second level hands back the whole megapage', () => {
  const { read, tlb } = mapped({ entries: 1, secondLevel: 2 });
  read(1024, 2048, 1030, 1031);
  expect(tlb()).toMatchObject({ misses: 3, secondLevelHits: 1, walks: 2 });
});

test('a refill handler can load one, if it is aligned and lies in memory', () => {
  const { read, mmu } = mapped({ refill: 'software' });
  mmu.loadEntry(1500, makeEntry(1024, EVERYTHING), false, true);
  expect([read(1024), read(2047), read(2048)]).toEqual([undefined, undefined, 'tlb-miss']);
  expect(() => mmu.loadEntry(0, makeEntry(1, EVERYTHING), false, true)).toThrow(/frame 1, which is not a multiple/);
  expect(() => mmu.loadEntry(0, makeEntry(2048, EVERYTHING), false, true)).toThrow(/points to frame 3071/);
});
