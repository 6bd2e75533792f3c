// The page-out daemon keeps some frames free, so that a fault need not first wait for a dirty page to be written. It
// wakes when the free list falls below the low watermark, and evicts until the list will reach the high one.

import type { FrameAllocator } from '../allocation/frame-allocator.ts';
import type { Announce } from '../events.ts';
import { type Sleeps, WaitQueue } from '../process/wait-queue.ts';
import type { CoreMap } from './core-map.ts';
import type { Eviction } from './eviction.ts';

export interface Watermarks {
  readonly low: number;
  readonly high: number;
}

export function defaultWatermarks(frames: number): Watermarks {
  const low = Math.ceil(frames / 32);
  return { low, high: Math.min(2 * low, Math.floor(frames / 4)) };
}

export class PageOutDaemon {
  private readonly shortage = new WaitQueue('a shortage of free frames');

  constructor(
    readonly watermarks: Watermarks,
    private readonly coreMap: CoreMap,
    private readonly allocator: FrameAllocator,
    private readonly eviction: Eviction,
    private readonly announce: Announce,
  ) {}

  /** Wakes the daemon if it has work to do. The kernel calls this each time it takes a frame. It never sleeps. */
  wakeIfShort(): void {
    if (this.freeSoon < this.watermarks.low && this.allocator.surplusHolders().length > 0) this.shortage.wakeAll();
  }

  /** The daemon's task, which never returns. It only starts writes, and the disk's interrupt frees each frame. */
  *run(): Sleeps {
    for (;;) {
      yield this.shortage.sleep();
      this.announce({ type: 'daemon-start', free: this.coreMap.free });
      while (this.freeSoon < this.watermarks.high) {
        // Under local replacement, the daemon takes nothing from a process that is within its quota.
        if (!this.allocator.surplusHolders().some((set) => this.eviction.evictFrom(set, 'daemon'))) break;
      }
      this.announce({ type: 'daemon-stop', free: this.coreMap.free });
    }
  }

  private get freeSoon(): number {
    return this.coreMap.free + this.coreMap.leaving;
  }
}
