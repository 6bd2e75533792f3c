// Aging: at each tick, every page's use bit is shifted into the top of its history, and cleared.
// Read as a number, the lowest history belongs to a page that has been idle longest.

import type { Frame } from '../../machine/hardware.ts';
import type { PolicyContext, PolicyState, ReplacementPolicy } from './policy.ts';

export class Aging implements ReplacementPolicy {
  /** In order of arrival, which settles ties. */
  private readonly histories = new Map<Frame, number>();

  constructor(
    private readonly context: PolicyContext,
    private readonly bits: number,
  ) {}

  admit(frame: Frame): void {
    this.histories.set(frame, 0);
    this.context.setUsed(frame, true);
  }

  tick(): void {
    for (const [frame, history] of this.histories) {
      this.histories.set(frame, this.withUseBit(frame, history) >> 1);
      this.context.setUsed(frame, false);
    }
  }

  evict(): Frame | undefined {
    let victim: Frame | undefined;
    let lowest = Infinity;
    for (const [frame, history] of this.histories) {
      const recency = this.withUseBit(frame, history);
      if (recency >= lowest || !this.context.isEvictable(frame)) continue;
      victim = frame;
      lowest = recency;
      if (lowest === 0) break;
    }
    if (victim === undefined) return undefined;
    this.context.explain?.(
      `its use bit and history, ${lowest >> this.bits} ${this.binary(this.histories.get(victim)!)}, were the lowest`,
    );
    this.remove(victim);
    return victim;
  }

  remove(frame: Frame): void {
    this.histories.delete(frame);
  }

  describe(): PolicyState {
    return { notes: new Map([...this.histories].map(([frame, history]) => [frame, this.binary(history)])) };
  }

  /** A use since the last tick is newer than all of the history. Without it, a page just loaded would go first. */
  private withUseBit(frame: Frame, history: number): number {
    return this.context.isUsed(frame) ? (1 << this.bits) | history : history;
  }

  private binary(history: number): string {
    return history.toString(2).padStart(this.bits, '0');
  }
}
