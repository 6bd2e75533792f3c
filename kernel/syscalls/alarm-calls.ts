// The timer that sends a process SIGALRM, once or again and again. alarm is built on it.

import type { Timer } from '../../machine/hardware.ts';
import type { TimerDriver } from '../devices/timer-driver.ts';
import { Unsupported } from '../errno.ts';
import { Signal } from '../process/ending.ts';
import type { Process } from '../process/process.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { SentBy, type SignalInfo, type SignalState } from '../signals/state.ts';
import { invalidUnless, signed } from './arguments.ts';
import { reachable } from './clock-calls.ts';
import type { CallGroup } from './dispatch.ts';

const Which = { REAL: 0, PROFILING: 2 };
const MICROSECONDS = 1e6;
const RING: SignalInfo = { signal: Signal.SIGALRM, code: SentBy.KERNEL, details: [], reason: 'its alarm rang' };

function checkWhich(which: number): void {
  invalidUnless(which <= Which.PROFILING);
  if (which !== Which.REAL) throw new Unsupported('EINVAL', 'a timer of CPU time; use ITIMER_REAL');
}

export class AlarmCalls implements CallGroup {
  constructor(
    private readonly timer: Timer,
    private readonly driver: TimerDriver,
    private readonly user: UserMemory,
  ) {}

  getitimer(process: Process, which: number, result: number): Sleeps {
    checkWhich(which);
    return this.user.writeWords(process, result, this.describe(process.signals));
  }

  *setitimer(process: Process, which: number, settingAt: number, oldAt: number): Sleeps {
    checkWhich(which);
    const { signals } = process;
    const words = settingAt === 0 ? [0, 0, 0, 0] : yield* this.user.readWords(process, settingAt, 4);
    const [interval, delay] = [this.toCycles(words[0], words[1]), this.toCycles(words[2], words[3])];
    const old = this.describe(signals);
    signals.alarm?.cancel();
    signals.alarm = undefined;
    if (delay > 0) this.set(signals, this.timer.now() + delay, interval);
    if (oldAt !== 0) yield* this.user.writeWords(process, oldAt, old);
  }

  private set(signals: SignalState, at: number, interval: number): void {
    let hasRung = false;
    const cancel = this.driver.schedule(reachable(at), () => {
      hasRung = true;
      signals.post(RING);
    });
    const repeat = (): void => {
      if (!hasRung || interval === 0) return;
      const missed = Math.floor((this.timer.now() - at) / interval);
      this.set(signals, at + (missed + 1) * interval, interval);
    };
    signals.alarm = { at, interval, cancel, repeat };
  }

  /** As `struct itimerval`: the interval, then the time that is left. */
  private describe({ alarm }: SignalState): number[] {
    const times = alarm ? [alarm.interval, Math.max(0, alarm.at - this.timer.now())] : [0, 0];
    return times.flatMap((cycles) => {
      const microseconds = Math.ceil(cycles / (this.timer.cyclesPerSecond / MICROSECONDS));
      return [Math.floor(microseconds / MICROSECONDS), microseconds % MICROSECONDS];
    });
  }

  private toCycles(seconds: number, microseconds: number): number {
    invalidUnless(signed(seconds) >= 0 && microseconds < MICROSECONDS);
    return Math.ceil((seconds * MICROSECONDS + microseconds) * (this.timer.cyclesPerSecond / MICROSECONDS));
  }
}
