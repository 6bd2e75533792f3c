// Shares the one hardware alarm between the regular tick and the processes that sleep until some time.

import type { Timer } from '../../machine/hardware.ts';
import { type Sleeps, WaitQueue } from '../process/wait-queue.ts';

export class TimerDriver {
  private nextTick: number;
  /** Soonest first. */
  private readonly alarms: { readonly at: number; readonly rung: WaitQueue }[] = [];

  constructor(
    private readonly timer: Timer,
    private readonly quantum: number,
    private readonly onTick: () => void,
  ) {
    this.nextTick = quantum;
  }

  *sleepUntil(at: number): Sleeps {
    const alarm = { at, rung: new WaitQueue('its sleep to end') };
    this.alarms.splice(this.alarms.findLastIndex((other) => other.at <= at) + 1, 0, alarm);
    try {
      while (this.timer.now() < at) yield alarm.rung.sleep();
    } finally {
      if (this.alarms.includes(alarm)) this.alarms.splice(this.alarms.indexOf(alarm), 1);
    }
  }

  interrupt(): void {
    const now = this.timer.now();
    while (this.alarms.length > 0 && this.alarms[0].at <= now) this.alarms.shift()!.rung.wakeAll();
    if (now < this.nextTick) return;
    this.onTick();
    this.nextTick = this.timer.now() + this.quantum;
  }

  /** An idle CPU takes no ticks, so that a machine on which nothing can ever happen is seen to be deadlocked. */
  arm(ticking: boolean): void {
    const soonest = this.alarms.length > 0 ? this.alarms[0].at : Infinity;
    this.timer.setAlarm(ticking ? Math.min(soonest, this.nextTick) : soonest);
  }
}
