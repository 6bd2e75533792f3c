// Least frequently used: evicts the page with the fewest references since it came in; of several, the least recent.

import type { Frame } from '../../machine/hardware.ts';
import type { PolicyContext, PolicyState, ReplacementPolicy } from './policy.ts';
import { Ranking } from './ranking.ts';

export class Lfu implements ReplacementPolicy {
  readonly takesSums = true;
  protected readonly evicts: 'lower' | 'higher' = 'lower';
  private readonly counts = new Map<Frame, number>();
  private readonly byCount = new Ranking();
  private now = 0;

  constructor(private readonly context: PolicyContext) {}

  admit(frame: Frame): void {
    this.reference(frame);
  }

  reference(frame: Frame, times: number = 1): void {
    const count = (this.counts.get(frame) ?? 0) + times;
    this.counts.set(frame, count);
    this.byCount.set(frame, this.evicts === 'lower' ? count : -count, this.now++);
  }

  evict(): Frame | undefined {
    const victim = this.byCount.takeLowest((frame) => this.context.isEvictable(frame));
    if (victim === undefined) return undefined;
    this.context.explain?.(
      `no page has a ${this.evicts} count than its ${this.counts.get(victim)}, and ties go to the least recent`,
    );
    this.counts.delete(victim);
    return victim;
  }

  remove(frame: Frame): void {
    this.counts.delete(frame);
    this.byCount.delete(frame);
  }

  describe(): PolicyState {
    return { notes: new Map([...this.counts].map(([frame, count]) => [frame, String(count)])) };
  }
}
