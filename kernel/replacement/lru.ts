// Least recently used: takes the recent past as a guide to the near future. It must hear of every reference.

import type { Frame } from '../../machine/hardware.ts';
import type { PolicyContext, PolicyState, ReplacementPolicy } from './policy.ts';
import { Queue } from './queue.ts';

export class Lru implements ReplacementPolicy {
  readonly takesSums = true;
  protected readonly byLastUse = new Queue<Frame>();
  private readonly isEvictable = (frame: Frame): boolean => this.context.isEvictable(frame);

  constructor(protected readonly context: PolicyContext) {}

  admit(frame: Frame): void {
    this.byLastUse.push(frame);
  }

  reference(frame: Frame): void {
    this.byLastUse.push(frame);
  }

  evict(): Frame | undefined {
    this.context.explain?.('it was used least recently');
    return this.byLastUse.takeOldest(this.isEvictable);
  }

  remove(frame: Frame): void {
    this.byLastUse.delete(frame);
  }

  describe(): PolicyState {
    return { lists: { recency: [...this.byLastUse] } };
  }
}
