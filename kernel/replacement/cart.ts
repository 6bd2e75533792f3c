// CAR with temporal filtering (Bansal and Modha, FAST 2004). Two uses in quick succession prove little, so a page
// stays short-term until it is used again after a long stay in T1, or comes back as a ghost.

import type { Frame } from '../../machine/hardware.ts';
import { Adaptive } from './adaptive.ts';
import type { PageId, PolicyState } from './policy.ts';

export class Cart extends Adaptive {
  /** All of T2, and some of T1. The other resident pages are short-term. */
  private readonly longTerm = new Set<Frame>();
  /** The target size of B1. */
  private q = 0;

  admit(frame: Frame, page: PageId): void {
    const { b1, b2, longTerm } = this;
    this.adapt(page, this.pages.size - longTerm.size, longTerm.size);
    const wasInB2 = b2.delete(page);
    if (wasInB2 || b1.delete(page)) longTerm.add(frame);
    this.t1.push(frame);
    this.pages.set(frame, page);
    if (wasInB2) this.growQ();
    while (b1.size + b2.size > this.context.capacity()) {
      (b1.size > Math.max(0, this.q) || b2.size === 0 ? b1 : b2).takeOldest();
    }
  }

  evict(): Frame | undefined {
    const { t1, t2 } = this;
    for (let refusals = 0; refusals < this.pages.size; refusals++) {
      this.turnT2();
      this.turnT1();
      const clock = t1.size >= Math.max(1, this.p) || t2.size === 0 ? t1 : t2;
      const frame = clock.oldest!;
      if (this.context.isEvictable(frame)) return this.retire(frame, clock === t1 ? this.b1 : this.b2);
      if (refusals >= clock.size) break;
      clock.push(frame);
    }
    // The clock that should give up a page has only pinned ones.
    const isEvictable = (frame: Frame): boolean => this.context.isEvictable(frame);
    const victim = t2.takeOldest(isEvictable) ?? t1.takeOldest(isEvictable);
    return victim === undefined ? undefined : this.retire(victim, this.longTerm.has(victim) ? this.b2 : this.b1);
  }

  override remove(frame: Frame): void {
    super.remove(frame);
    this.longTerm.delete(frame);
  }

  override describe(): PolicyState {
    const { lists, values } = super.describe();
    const notes = new Map([...this.pages.keys()].map((frame) => [frame, this.longTerm.has(frame) ? 'L' : 'S']));
    return { lists, notes, values: { ...values, q: this.q } };
  }

  /** Sends used pages back to T1, until T2's hand is at an unused one. */
  private turnT2(): void {
    const { context, t1, t2 } = this;
    for (let frame = t2.oldest; frame !== undefined && context.isUsed(frame); frame = t2.oldest) {
      context.setUsed(frame, false);
      t2.delete(frame);
      t1.push(frame);
      this.growQ();
    }
  }

  /** Turns T1 until its hand is at an unused short-term page. Unused long-term pages move to T2. */
  private turnT1(): void {
    const { context, t1, t2 } = this;
    for (let frame = t1.oldest; frame !== undefined; frame = t1.oldest) {
      if (context.isUsed(frame)) {
        context.setUsed(frame, false);
        t1.push(frame);
        if (t1.size >= Math.min(this.p + 1, this.b1.size)) this.longTerm.add(frame);
      } else if (this.longTerm.has(frame)) {
        t1.delete(frame);
        t2.push(frame);
        this.q = Math.max(this.q - 1, context.capacity() - t1.size);
      } else {
        return;
      }
    }
  }

  /** Gives B1 more room when long-term pages and their ghosts would fill memory. */
  private growQ(): void {
    const c = this.context.capacity();
    if (this.longTerm.size + this.b2.size >= c) this.q = Math.min(this.q + 1, 2 * c - this.t1.size);
  }
}
