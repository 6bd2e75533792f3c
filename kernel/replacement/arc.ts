// Adaptive replacement cache (Megiddo and Modha, FAST 2003). T1 and T2 are LRU lists, of pages used once and of
// pages used again. A scan passes through T1 and leaves T2 alone.

import type { Frame } from '../../machine/hardware.ts';
import { Adaptive } from './adaptive.ts';
import type { PageId } from './policy.ts';
import type { Queue } from './queue.ts';

export class Arc extends Adaptive {
  readonly takesSums = true;
  /** A miss moves p once: before its eviction if it has one, and otherwise when the page comes in. */
  private adaptedTo: PageId | undefined;

  admit(frame: Frame, page: PageId): void {
    if (page !== this.adaptedTo) this.adapt(page);
    this.adaptedTo = undefined;
    this.place(frame, page);
  }

  reference(frame: Frame): void {
    this.t1.delete(frame);
    this.t2.push(frame);
  }

  evict(incoming?: PageId): Frame | undefined {
    const { t1, t2, b1, b2 } = this;
    if (incoming !== undefined && incoming !== this.adaptedTo) {
      this.adapt(incoming);
      this.adaptedTo = incoming;
    }
    const t1IsTooLarge = t1.size > this.p || (t1.size === this.p && incoming !== undefined && b2.has(incoming));
    if (t1IsTooLarge) return this.evictFrom(t1, b1) ?? this.evictFrom(t2, b2);
    return this.evictFrom(t2, b2) ?? this.evictFrom(t1, b1);
  }

  private evictFrom(list: Queue<Frame>, ghosts: Queue<PageId>): Frame | undefined {
    const victim = list.takeOldest((frame) => this.context.isEvictable(frame));
    return victim === undefined ? undefined : this.retire(victim, ghosts);
  }
}
