// The page-out daemon keeps some frames free, so that a fault need not first wait for a dirty page to be written.
// It wakes when the free list falls below the low watermark, and evicts until the list will reach the high one.

import type { FrameAllocator } from '../allocation/frame-allocator.ts';
import type { Announce } from '../events.ts';
import { KERNEL_PID, type Pid } from '../process/process.ts';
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
  private wokenFor: Pid = KERNEL_PID;

  constructor(
    readonly watermarks: Watermarks,
    private readonly coreMap: CoreMap,
    private readonly allocator: FrameAllocator,
    private readonly eviction: Eviction,
    private readonly announce: Announce,
  ) {}

  /** Called when `pid` has just taken a frame. */
  wakeIfShort(pid: Pid): void {
    if (this.freeSoon >= this.watermarks.low) return;
    this.wokenFor = pid;
    this.shortage.wakeAll();
  }

  /** The daemon's task. It only starts the writes; each frame is freed by the disk's interrupt. */
  *run(): Sleeps {
    for (;;) {
      yield this.shortage.sleep();
      this.announce({ type: 'daemon-start', free: this.coreMap.free });
      while (this.freeSoon < this.watermarks.high) {
        const donors = this.allocator.donorsOnBehalfOf(this.wokenFor);
        if (!donors.some((set) => this.eviction.evictFrom(set, 'daemon'))) break;
      }
      this.announce({ type: 'daemon-stop', free: this.coreMap.free });
    }
  }

  private get freeSoon(): number {
    return this.coreMap.free + this.coreMap.leaving;
  }
}
