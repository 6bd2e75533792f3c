// What ARC, CAR and CART share, under the names that their papers use. T1 holds pages that look short-lived, and
// T2 pages that have proved themselves. B1 and B2 hold only ghosts: the names of pages evicted from T1 and T2.
// A miss on a ghost shows which of the two was too small, and moves p, the target size of T1.

import type { Frame } from '../../machine/hardware.ts';
import type { PageId, PolicyContext, PolicyState, ReplacementPolicy } from './policy.ts';
import { Queue } from './queue.ts';

export abstract class Adaptive implements ReplacementPolicy {
  protected readonly t1 = new Queue<Frame>();
  protected readonly t2 = new Queue<Frame>();
  protected readonly b1 = new Queue<PageId>();
  protected readonly b2 = new Queue<PageId>();
  protected readonly pages = new Map<Frame, PageId>();
  protected p = 0;

  constructor(protected readonly context: PolicyContext) {}

  abstract admit(frame: Frame, page: PageId): void;
  abstract evict(incoming?: PageId): Frame | undefined;

  remove(frame: Frame): void {
    this.t1.delete(frame);
    this.t2.delete(frame);
    this.pages.delete(frame);
  }

  describe(): PolicyState {
    return {
      lists: { T1: [...this.t1], T2: [...this.t2] },
      values: { p: Number(this.p.toFixed(2)), '|B1|': this.b1.size, '|B2|': this.b2.size },
    };
  }

  /** Moves p if `page` is a ghost. The step is larger when the ghost came from the less likely list. */
  protected adapt(page: PageId, againstB1: number = this.b2.size, againstB2: number = this.b1.size): void {
    if (this.b1.has(page)) this.p += Math.max(1, againstB1 / this.b1.size);
    else if (this.b2.has(page)) this.p -= Math.max(1, againstB2 / this.b2.size);
    this.p = Math.max(0, Math.min(this.p, this.context.capacity()));
  }

  /** Puts a ghost that has come back in T2, and any other page in T1. Then keeps the ghosts within bounds. */
  protected place(frame: Frame, page: PageId): void {
    const { t1, t2, b1, b2 } = this;
    const wasGhost = b1.delete(page) || b2.delete(page);
    (wasGhost ? t2 : t1).push(frame);
    this.pages.set(frame, page);

    const c = this.context.capacity();
    while (b1.size > 0 && t1.size + b1.size > c) b1.takeOldest();
    while (b2.size > 0 && t1.size + t2.size + b1.size + b2.size > 2 * c) b2.takeOldest();
  }

  /** Stops tracking the victim, and leaves its ghost. */
  protected retire(victim: Frame, ghosts: Queue<PageId>): Frame {
    const list = ghosts === this.b1 ? 'T1' : 'T2';
    this.context.explain?.(`it was next in ${list}, with the target size of T1 at ${Number(this.p.toFixed(2))}`);
    ghosts.push(this.pages.get(victim)!);
    this.remove(victim);
    return victim;
  }
}
