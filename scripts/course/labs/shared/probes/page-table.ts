// page-table RULE: sets random entries in a PageTable, and then checks its `entries`, its `ranges` or its `tables`.

import { type Frame, frameOf, makeEntry, type PageNumber, Pte } from '../machine/hardware.ts';
import { SystemError } from '../kernel/errno.ts';
import type { KernelPool } from '../kernel/vm/kernel-pool.ts';
import { PageTable } from '../kernel/vm/page-table.ts';
import { type Bench, pickFrom, Story, upTo } from './bench.ts';
import { flagNames, hex, standInMemory } from './rig.ts';

const USER_FRAMES = 64;
/** Some side by side, some with a missing table between them, and the very first and last. */
const LEAF_TABLES = [0, 1, 3, 4, 511, 512, 1023];
const FLAGS = [Pte.VALID | Pte.READ | Pte.USER, 0x3ff, Pte.READ | Pte.USER, Pte.VALID | Pte.READ | Pte.GLOBAL];

function tryTable(bench: Bench, rule: string): void {
  const story = new Story(bench);
  const memory = standInMemory(USER_FRAMES);
  const taken = new Set<Frame>();
  let [allocations, isEmpty] = [0, false];
  const pool: Partial<KernelPool> = {
    allocate() {
      if (isEmpty) throw new SystemError('ENOMEM', 'the kernel has no frame left for a page table');
      const frame = (USER_FRAMES + 3 * allocations++) as Frame;
      return (taken.add(frame), frame);
    },
    free: (frame) =>
      story.require(taken.delete(frame), () => `frame ${frame} is given back to the pool, but is not in use`),
  };
  const table = new PageTable(memory, pool as KernelPool);
  const entries = new Map<number, number>();
  const nearAnEdge = (leafTable: number): PageNumber =>
    (1024 * leafTable + pickFrom(bench, [0, 1, 2, 1021, 1022, 1023, bench.random(1024)])) as PageNumber;

  function set(page: PageNumber, entry: number): void {
    story.note(`set(${hex(page)}, ${hex(entry)})${isEmpty ? ', with the pool empty' : ''}`);
    try {
      table.set(page, entry);
      entries.set(page, entry);
    } catch (error) {
      if (!isEmpty || !(error instanceof SystemError)) throw error;
    }
  }

  function checkEntry(page: PageNumber): void {
    const [wanted, got] = [entries.get(page) ?? 0, table.get(page)];
    story.require(
      got === wanted,
      () => `get(${hex(page)}) should be ${hex(wanted)}, whether or not that entry is valid, but is ${hex(got)}`,
    );
    const pointer = memory.readWord(table.root, page >>> 10);
    const isPointer = (pointer & (Pte.VALID | Pte.READ | Pte.WRITE | Pte.EXECUTE)) === Pte.VALID;
    story.require(
      pointer === 0 || isPointer,
      () => `a root entry has ${flagNames(pointer)}, so the MMU does not take it for a pointer to a leaf table`,
    );
    const walked = isPointer ? memory.readWord(frameOf(pointer), page & 1023) : 0;
    story.require(
      walked === wanted,
      () => `for page ${hex(page)} the MMU would find ${hex(walked)}, not ${hex(wanted)}`,
    );
  }

  function checkRange(): void {
    const first = pickFrom(bench, [0, 0, 1, 2, 3, 510, 511, 1022]);
    const ends = [nearAnEdge(first), nearAnEdge(Math.min(1023, first + bench.random(3)))];
    const [start, end] = ends.sort((a, b) => a - b);
    const wanted = [...entries.keys()].filter((page) => page >= start && page < end && entries.get(page) !== 0);
    const [should, is] = [wanted.sort((a, b) => a - b), table.pagesIn(start, end)].map((pages) =>
      [...pages].map(hex).join(', '),
    );
    story.require(is === should, () => `pagesIn(${hex(start)}, ${hex(end)}) should be [${should}], but is [${is}]`);
  }

  const tablesNeeded = (): number => 1 + new Set([...entries.keys()].map((page) => page >>> 10)).size;
  for (let step = 0; step < 30; step++) {
    const page = nearAnEdge(pickFrom(bench, LEAF_TABLES));
    isEmpty = rule === 'tables' && bench.random(4) === 0;
    set(
      page,
      entries.has(page) && bench.random(2) ? 0 : makeEntry(bench.random(USER_FRAMES) as Frame, pickFrom(bench, FLAGS)),
    );
    isEmpty = false;
    if (rule === 'ranges') checkRange();
    else [page, nearAnEdge(bench.random(6))].forEach(checkEntry);
    if (rule !== 'tables') continue;
    story.require(
      taken.size <= tablesNeeded(),
      () => `the page table has ${taken.size} tables, but needs only ${tablesNeeded()}. Only set may make a table`,
    );
  }
  if (rule !== 'tables') return;
  story.note('free()');
  table.free();
  story.require(
    taken.size === 0,
    () => `a leak: ${taken.size} of the ${allocations} tables have not gone back to the pool`,
  );
}

export default function (bench: Bench): void {
  upTo(3).forEach(() => tryTable(bench, bench.args[0]));
}
