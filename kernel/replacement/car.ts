// Clock with adaptive replacement (Bansal and Modha, FAST 2004). ARC with two clocks in place of its LRU lists,
// so that it needs only the use bit.

import type { Frame } from '../../machine/hardware.ts';
import { Adaptive } from './adaptive.ts';
import type { PageId } from './policy.ts';

export class Car extends Adaptive {
  admit(frame: Frame, page: PageId): void {
    this.adapt(page);
    this.place(frame, page);
  }

  evict(): Frame | undefined {
    const { context, t1, t2 } = this;
    const pinnedInT1 = new Set<Frame>();
    const pinnedInT2 = new Set<Frame>();
    while (pinnedInT1.size + pinnedInT2.size < t1.size + t2.size) {
      const t1IsDue = t1.size >= Math.max(1, this.p) && t1.size > pinnedInT1.size;
      const clock = t1IsDue || t2.size === pinnedInT2.size ? t1 : t2;
      const frame = clock.oldest!;
      if (context.isUsed(frame)) {
        context.setUsed(frame, false);
        t1.delete(frame);
        t2.push(frame);
      } else if (context.isEvictable(frame)) {
        return this.retire(frame, clock === t1 ? this.b1 : this.b2);
      } else {
        (clock === t1 ? pinnedInT1 : pinnedInT2).add(frame);
        clock.push(frame);
      }
    }
    return undefined;
  }
}
