// The second-chance list of VAX/VMS, for hardware with no use bit. Active pages are mapped, and queue in FIFO order.
// The rest stay in memory but are marked invalid, so a use is a soft fault, which keeps them in LRU order.

import type { Frame } from '../../machine/hardware.ts';
import type { PolicyContext, PolicyState, ReplacementPolicy } from './policy.ts';
import { Queue } from './queue.ts';

export class SecondChanceList implements ReplacementPolicy {
  private readonly active = new Queue<Frame>();
  private readonly inactive = new Queue<Frame>();
  private softFaults = 0;

  /** With none of memory inactive this is FIFO. With all of it but one page, it is LRU. */
  constructor(
    private readonly context: PolicyContext,
    private readonly inactivePercent: number,
  ) {}

  admit(frame: Frame): void {
    this.active.push(frame);
    const capacity = this.context.capacity();
    const activeLimit = Math.max(1, capacity - Math.round((capacity * this.inactivePercent) / 100));
    while (this.active.size > activeLimit) {
      const oldest = this.active.takeOldest()!;
      this.inactive.push(oldest);
      this.context.invalidate(oldest);
    }
  }

  softFault(frame: Frame): void {
    this.softFaults++;
    this.inactive.delete(frame);
    this.admit(frame);
  }

  evict(): Frame | undefined {
    const isEvictable = (frame: Frame): boolean => this.context.isEvictable(frame);
    const victim = this.inactive.takeOldest(isEvictable);
    this.context.explain?.(`it had been longest on the ${victim === undefined ? 'active' : 'second-chance'} list`);
    return victim ?? this.active.takeOldest(isEvictable);
  }

  remove(frame: Frame): void {
    this.active.delete(frame);
    this.inactive.delete(frame);
  }

  describe(): PolicyState {
    return {
      lists: { active: [...this.active], 'second chance': [...this.inactive] },
      values: { 'soft faults': this.softFaults },
    };
  }
}
