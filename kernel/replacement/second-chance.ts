// Second chance: FIFO, except that a used page goes to the back of the queue with its bit cleared.
// It chooses the same victims as clock, which is this queue bent into a circle.

import type { Frame } from '../../machine/hardware.ts';
import type { PolicyContext, PolicyState, ReplacementPolicy } from './policy.ts';
import { Queue } from './queue.ts';

export class SecondChance implements ReplacementPolicy {
  private readonly queue = new Queue<Frame>();

  constructor(
    private readonly context: PolicyContext,
    private readonly setsBitOnLoad: boolean,
  ) {}

  admit(frame: Frame): void {
    this.queue.push(frame);
    if (this.setsBitOnLoad) this.context.setUsed(frame, true);
  }

  evict(): Frame | undefined {
    const { context, queue } = this;
    context.explain?.('it reached the front of the queue with its use bit clear');
    for (let turns = 2 * queue.size; turns > 0; turns--) {
      const frame = queue.oldest!;
      if (context.isUsed(frame)) context.setUsed(frame, false);
      else if (context.isEvictable(frame)) return queue.takeOldest();
      queue.push(frame);
    }
    return undefined;
  }

  remove(frame: Frame): void {
    this.queue.delete(frame);
  }

  describe(): PolicyState {
    return { lists: { queue: [...this.queue] } };
  }
}
