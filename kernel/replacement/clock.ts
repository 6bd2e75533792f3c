// Clock: approximates LRU with the use bit. The hand clears each set bit that it meets, and takes the first page
// whose bit is clear already: one that has not been used for a whole turn.

import type { Frame } from '../../machine/hardware.ts';
import type { PolicyContext, PolicyState, ReplacementPolicy } from './policy.ts';
import { Ring } from './ring.ts';

export class Clock implements ReplacementPolicy {
  private readonly ring = new Ring();

  constructor(
    private readonly context: PolicyContext,
    private readonly setsBitOnLoad: boolean,
  ) {}

  admit(frame: Frame): void {
    this.ring.push(frame);
    if (this.setsBitOnLoad) this.context.setUsed(frame, true);
  }

  evict(): Frame | undefined {
    const { context } = this;
    let cleared = 0;
    // One lap clears every bit, so two find a victim if there is one.
    const victim = this.ring.sweep(2, (frame) => {
      if (!context.isUsed(frame)) return context.isEvictable(frame);
      context.setUsed(frame, false);
      cleared++;
      return false;
    });
    context.explain?.(`the hand found its use bit clear${cleared > 0 ? `, after clearing ${cleared}` : ''}`);
    return victim;
  }

  remove(frame: Frame): void {
    this.ring.delete(frame);
  }

  describe(): PolicyState {
    return { hand: this.ring.hand };
  }
}
