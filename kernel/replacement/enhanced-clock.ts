// Enhanced clock: ranks pages by (use bit, dirty bit). It prefers (0, 0), which needs no write, then (0, 1).
// Looking for the second clears use bits, so that (1, 0) and (1, 1) have their turn in the next round.

import type { Frame } from '../../machine/hardware.ts';
import type { PolicyContext, PolicyState, ReplacementPolicy } from './policy.ts';
import { Ring } from './ring.ts';

export class EnhancedClock implements ReplacementPolicy {
  private readonly ring = new Ring();

  constructor(private readonly context: PolicyContext) {}

  admit(frame: Frame): void {
    this.ring.push(frame);
    this.context.setUsed(frame, true);
  }

  evict(): Frame | undefined {
    return this.takeClean('unused') ?? this.takeDirty('unused') ?? this.takeClean('used') ?? this.takeDirty('used');
  }

  remove(frame: Frame): void {
    this.ring.delete(frame);
  }

  describe(): PolicyState {
    return { hand: this.ring.hand };
  }

  /** One lap that changes no bit. */
  private takeClean(was: 'used' | 'unused'): Frame | undefined {
    const { context } = this;
    context.explain?.(`it was the first page of the best class there was: ${was} and clean`);
    return this.ring.sweep(
      1,
      (frame) => !context.isUsed(frame) && !context.isDirty(frame) && context.isEvictable(frame),
    );
  }

  /** One lap that clears the use bits that it passes. */
  private takeDirty(was: 'used' | 'unused'): Frame | undefined {
    const { context } = this;
    context.explain?.(`it was the first page of the best class there was: ${was} and dirty`);
    return this.ring.sweep(1, (frame) => {
      if (!context.isUsed(frame)) return context.isEvictable(frame);
      context.setUsed(frame, false);
      return false;
    });
  }
}
