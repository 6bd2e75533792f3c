// block-pool RULE: fills and empties a small BlockPool many times over. RULE is `counts`, or `runs` for seekRun too.

import type { DiskBlock } from '../machine/hardware.ts';
import { BlockPool } from '../kernel/vm/block-pool.ts';
import { type Bench, pickFrom, Story, upTo } from './bench.ts';
import { silence } from './rig.ts';

const [FIRST, SIZE] = [100, 12];

export default function (bench: Bench): void {
  const story = new Story(bench);
  const pool = new BlockPool('file', FIRST as DiskBlock, SIZE, silence);
  const blocks = upTo(SIZE).map((index) => (FIRST + index) as DiskBlock);
  const sharers = new Map(blocks.map((block) => [block, 0]));
  const used = (): DiskBlock[] => blocks.filter((block) => sharers.get(block)! > 0);

  function allocate(): DiskBlock {
    const block = pool.allocate();
    story.note(`allocate() gave ${block}`);
    story.require(
      sharers.has(block),
      () => `block ${block} is not in this pool, which has the blocks ${FIRST} to ${FIRST + SIZE - 1}`,
    );
    story.require(sharers.get(block) === 0, () => `block ${block} is handed out while it is in use`);
    sharers.set(block, 1);
    return block;
  }

  function allocateRun(count: number): void {
    if (!pool.seekRun(count)) return;
    story.note(`seekRun(${count}) found room`);
    const run = upTo(count).map(allocate);
    const isRun = run.every((block, index) => block === run[0] + index);
    story.require(
      isRun,
      () => `after seekRun, allocate must return consecutive blocks, but it returned ${run.join(', ')}`,
    );
  }

  function change(block: DiskBlock, call: 'retain' | 'release'): void {
    story.note(`${call}(${block})`);
    pool[call](block);
    sharers.set(block, sharers.get(block)! + (call === 'retain' ? 1 : -1));
  }

  for (let step = 0, isFilling = true; step < 300; step++) {
    if (used().length === (isFilling ? SIZE : 0)) isFilling = !isFilling;
    if (used().length === 0 || (used().length < SIZE && bench.random(4) < (isFilling ? 3 : 1))) {
      if (bench.args[0] === 'runs' && bench.random(2)) allocateRun(2 + bench.random(2));
      else allocate();
    } else {
      change(pickFrom(bench, used()), bench.random(6) === 0 ? 'retain' : 'release');
    }
    for (const [block, count] of sharers) {
      const kept = pool.sharersOf(block);
      story.require(
        kept === count,
        () => `${kept > count ? 'a leak: ' : ''}block ${block} has ${count} sharers, but the pool counts ${kept}`,
      );
    }
    story.require(pool.inUse === used().length, () => `inUse should be ${used().length}, but is ${pool.inUse}`);
  }
}
