// One policy that meets the lab's targets; better ones exist. A newcomer that is not used again is the next to go,
// which keeps loops and scans from flushing memory. When evicted pages come straight back, that bet is failing, and
// pages that have long been idle go first.

import type { Frame } from '../../machine/hardware.ts';
import type { PageId, PolicyContext, ReplacementPolicy } from './policy.ts';

/** The share of memory whose replacement counts as a long time. */
const LONG = 0.4;
/** The latest arrivals have not yet had a chance to be used again. */
const SPARED = 2;

interface Resident {
  readonly page: PageId;
  readonly arrived: number;
  lastUse: number;
  /** In how many samples it was found used. */
  uses: number;
}

export class OwnPolicy implements ReplacementPolicy {
  private readonly residents = new Map<Frame, Resident>();
  private readonly evictedAt = new Map<PageId, number>();
  /** Time is counted in arrivals. */
  private now = 0;
  private lastRegret = -Infinity;

  constructor(private readonly context: PolicyContext) {}

  admit(frame: Frame, page: PageId): void {
    this.residents.set(frame, { page, arrived: ++this.now, lastUse: this.now, uses: 0 });
    if (!this.isLongAgo(this.evictedAt.get(page) ?? -Infinity)) this.lastRegret = this.now;
    this.evictedAt.delete(page);
  }

  evict(): Frame | undefined {
    this.sampleUseBits();
    const candidates = [...this.residents].filter(([frame]) => this.context.isEvictable(frame));
    if (candidates.length === 0) return undefined;
    const [victim, { page }] = candidates.reduce((a, b) => (this.worthOf(b[1]) < this.worthOf(a[1]) ? b : a));
    this.residents.delete(victim);
    this.evictedAt.set(page, this.now);
    return victim;
  }

  remove(frame: Frame): void {
    this.residents.delete(frame);
  }

  private sampleUseBits(): void {
    for (const [frame, resident] of this.residents) {
      if (!this.context.isUsed(frame)) continue;
      this.context.setUsed(frame, false);
      resident.lastUse = this.now;
      resident.uses++;
    }
  }

  private worthOf({ arrived, lastUse, uses }: Resident): number {
    if (this.isLongAgo(lastUse) && !this.isLongAgo(this.lastRegret)) return lastUse - 3 * this.now;
    if (uses <= 1 && this.now - arrived >= SPARED) return -arrived;
    return lastUse;
  }

  private isLongAgo(time: number): boolean {
    return this.now - time > LONG * this.context.capacity();
  }
}
