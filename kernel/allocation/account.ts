// An account records one process's share of the frames, under local replacement. See `Client` in policy.ts.

import type { Announce } from '../events.ts';
import { panic } from '../panic.ts';
import type { Process } from '../process/process.ts';
import type { PageId } from '../replacement/policy.ts';
import type { AddressSpace } from '../vm/address-space.ts';
import type { ResidentSet } from '../vm/resident-set.ts';
import type { ReverseMap } from '../vm/reverse-map.ts';
import { type Client, MINIMUM_QUOTA } from './policy.ts';

export class Account implements Client {
  /** Load control sets this. Any frames that such a process still holds are taken before those of other processes. */
  swappedOut = false;

  constructor(
    readonly process: Process<AddressSpace>,
    readonly set: ResidentSet,
    private readonly largestQuota: () => number,
    private readonly reverseMap: ReverseMap,
    private readonly announce: Announce,
  ) {}

  get size(): number {
    return this.process.space.size;
  }

  get nice(): number {
    return this.process.nice;
  }

  get runTime(): number {
    return this.process.usage.instructions;
  }

  get resident(): number {
    return this.set.size;
  }

  /** The number of frames that the process holds beyond its quota. It is negative if the process has room. */
  get excess(): number {
    return this.resident - (this.swappedOut ? 0 : this.quota);
  }

  get quota(): number {
    return this.set.quota;
  }

  set quota(wanted: number) {
    if (!Number.isInteger(wanted))
      panic(`the quota of process ${this.process.pid} is set to ${wanted}, not a whole number`);
    const frames = Math.max(MINIMUM_QUOTA, Math.min(wanted, this.largestQuota()));
    if (frames === this.set.quota) return;
    this.set.quota = frames;
    this.announce({ type: 'quota', pid: this.process.pid, frames });
  }

  sampleUsedPages(): PageId[] {
    const used: PageId[] = [];
    for (const page of this.set.pages) {
      this.reverseMap.gatherUseBits(page);
      if (page.usedSinceSample) used.push(page.id);
      page.usedSinceSample = false;
    }
    return used;
  }
}
