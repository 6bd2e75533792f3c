// Belady's MIN: evicts the page whose next use is furthest away. No policy faults less, but it must know the future.

import type { Frame } from '../../machine/hardware.ts';
import type { PageId, PolicyContext, ReplacementPolicy } from './policy.ts';
import { Ranking } from './ranking.ts';

export class Min implements ReplacementPolicy {
  readonly takesSums = true;
  private readonly pages = new Map<Frame, PageId>();
  private readonly furthestFirst = new Ranking();
  /** A page's next use changes only when it is used, so only these need to be asked about again. */
  private readonly usedSinceRanked = new Set<Frame>();

  constructor(private readonly context: PolicyContext) {}

  admit(frame: Frame, page: PageId): void {
    this.pages.set(frame, page);
    this.usedSinceRanked.add(frame);
  }

  reference(frame: Frame): void {
    this.usedSinceRanked.add(frame);
  }

  evict(): Frame | undefined {
    const { context } = this;
    for (const frame of this.usedSinceRanked) {
      // Pages that are never used again tie, and the one with the lowest id goes first.
      this.furthestFirst.set(frame, -context.nextUse(frame), this.pages.get(frame)!);
    }
    this.usedSinceRanked.clear();

    const victim = this.furthestFirst.takeLowest((frame) => context.isEvictable(frame));
    if (victim === undefined) return undefined;
    context.explain?.(
      context.nextUse(victim) === Infinity ? 'it is never used again' : 'its next use is furthest away',
    );
    this.pages.delete(victim);
    return victim;
  }

  remove(frame: Frame): void {
    this.pages.delete(frame);
    this.furthestFirst.delete(frame);
    this.usedSinceRanked.delete(frame);
  }
}
