// A process as an allocation policy sees it, whose clock and pages a probe sets.

import { type Client, MINIMUM_QUOTA } from '../kernel/allocation/policy.ts';
import type { PageId } from '../kernel/replacement/policy.ts';
import type { Story } from './bench.ts';

const FRAMES = 1000;

export class StandInClient implements Client {
  readonly size = FRAMES;
  readonly nice = 0;
  runTime = 0;
  resident = 0;
  samples = 0;
  readonly usedSinceSample = new Set<PageId>();
  private frames = MINIMUM_QUOTA;

  constructor(private readonly story: Story) {}

  get quota(): number {
    return this.frames;
  }

  set quota(wanted: number) {
    this.story.require(Number.isInteger(wanted), () => `a quota is set to ${wanted}, which is not a whole number`);
    this.frames = Math.max(MINIMUM_QUOTA, Math.min(wanted, FRAMES));
  }

  sampleUsedPages(): PageId[] {
    const used = [...this.usedSinceSample];
    this.usedSinceSample.clear();
    this.samples++;
    return used;
  }
}
