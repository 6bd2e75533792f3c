// free-list FRAMES: random calls on a FreeList, beside the order that they should leave.

import type { Frame } from '../machine/hardware.ts';
import { FreeList } from '../kernel/vm/free-list.ts';
import { type Bench, pickFrom, Story, upTo } from './bench.ts';

export default function (bench: Bench): void {
  const story = new Story(bench);
  const frames = upTo(Number(bench.args[0])) as Frame[];
  const list = new FreeList(frames.length, 1);
  let order = [...list];
  story.require(
    `${order.toSorted((a, b) => a - b)}` === `${frames}`,
    () => `a new list should hold every frame, but it holds [${order}]`,
  );

  for (let step = 0; step < 200; step++) {
    const frame = pickFrom(bench, frames);
    const isFirst = bench.random(2) === 0;
    if (!order.includes(frame)) {
      story.note(`${isFirst ? 'addFirst' : 'addLast'}(${frame})`);
      if (isFirst) list.addFirst(frame);
      else list.addLast(frame);
      order = isFirst ? [frame, ...order] : [...order, frame];
    } else if (isFirst) {
      story.note('take(0)');
      const [wanted, taken] = [order.shift(), list.take(0)];
      story.require(
        taken === wanted,
        () => `take should hand out the front of the list, frame ${wanted}, but gave ${taken}`,
      );
    } else {
      story.note(`remove(${frame})`);
      list.remove(frame);
      order = order.filter((other) => other !== frame);
    }
    story.require(`${[...list]}` === `${order}`, () => `the free list should be [${order}], but is [${[...list]}]`);
    story.require(list.count === order.length, () => `count should be ${order.length}, but is ${list.count}`);
  }

  for (const frame of order) list.remove(frame);
  let taken: Frame;
  try {
    taken = list.take(0);
  } catch {
    return;
  }
  bench.fail(`take should panic when the list is empty, but gave ${taken}`);
}
