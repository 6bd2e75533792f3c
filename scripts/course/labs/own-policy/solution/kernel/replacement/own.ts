// One policy that meets the lab's targets; better ones exist. Most frames hold settled pages. A newcomer is on
// probation, and is the next to go, unless some settled page has been idle for longer than a loop would explain.

import type { Frame } from '../../machine/hardware.ts';
import type { PageId, PolicyContext, ReplacementPolicy } from './policy.ts';

/** A page is stale once this share of memory has been replaced since its last use. */
const STALE_AFTER = 0.5;
/** The latest arrivals are spared: the instruction that faulted, and its neighbours, still need them. */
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
  /** Time is counted in arrivals. */
  private now = 0;

  constructor(private readonly context: PolicyContext) {}

  admit(frame: Frame, page: PageId): void {
    this.residents.set(frame, { page, arrived: ++this.now, lastUse: this.now, uses: 0 });
  }

  evict(): Frame | undefined {
    this.sampleUseBits();
    const candidates = [...this.residents].filter(([frame]) => this.context.isEvictable(frame));
    if (candidates.length === 0) return undefined;
    const [victim] = candidates.reduce((a, b) => (this.worthOf(b[1]) < this.worthOf(a[1]) ? b : a));
    this.residents.delete(victim);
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
    const idle = this.now - lastUse;
    if (idle > STALE_AFTER * this.context.capacity() * Math.min(uses, 3)) return -this.now - idle;
    if (uses <= 1 && this.now - arrived >= SPARED) return -arrived;
    return lastUse;
  }
}
