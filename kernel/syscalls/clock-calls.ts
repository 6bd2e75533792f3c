// The system calls that tell simulated time and what a process has used. Every clock starts at zero.

import { PAGE_SIZE, type Timer } from '../../machine/hardware.ts';
import type { TimerDriver } from '../devices/timer-driver.ts';
import { SystemError } from '../errno.ts';
import { type Process, systemTime, type Usage, userTime } from '../process/process.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { interruptibly } from '../signals/interruptible.ts';
import { fromWords, invalidUnless, signed, toWords } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';

/** REALTIME, MONOTONIC, their raw and coarse forms, BOOTTIME and TAI are all the same clock here. */
const WALL_CLOCKS = [0, 1, 4, 5, 6, 7, 11];
const CPU_CLOCKS = [2, 3];
const TIMER_ABSOLUTE = 1;
const UsageOf = { CHILDREN: -1, SELF: 0, THREAD: 1 };
const NANOSECONDS = 1e9;
const END_OF_TIME = 2 ** 52;
export const RUSAGE_SIZE = 72;

/** Simulated time is a double, and must go on counting single cycles. A time beyond that never comes. */
export const reachable = (cycle: number): number => (cycle > END_OF_TIME ? Infinity : cycle);

export class ClockCalls implements CallGroup {
  constructor(
    private readonly timer: Timer,
    private readonly alarms: TimerDriver,
    private readonly user: UserMemory,
  ) {}

  clock_gettime64(process: Process, clock: number, result: number): Sleeps {
    invalidUnless(WALL_CLOCKS.includes(clock) || CPU_CLOCKS.includes(clock));
    const { userCycles, kernelCycles } = process.usage;
    return this.writeTime(process, result, CPU_CLOCKS.includes(clock) ? userCycles + kernelCycles : this.timer.now());
  }

  *clock_getres(process: Process, clock: number, result: number): Sleeps {
    invalidUnless(WALL_CLOCKS.includes(clock) || CPU_CLOCKS.includes(clock));
    if (result !== 0) yield* this.writeTime(process, result, 1);
  }

  *clock_nanosleep(process: Process, clock: number, flags: number, request: number, remainder: number): Sleeps {
    invalidUnless(WALL_CLOCKS.includes(clock));
    const isAbsolute = (flags & TIMER_ABSOLUTE) !== 0;
    const end = yield* this.readDeadline(process, request, isAbsolute);
    try {
      yield* interruptibly(process, 'fails', () => this.alarms.sleepUntil(reachable(end)));
    } catch (error) {
      if (error instanceof SystemError && remainder !== 0 && !isAbsolute)
        yield* this.writeTime(process, remainder, end - this.timer.now());
      throw error;
    }
  }

  /** The cycle that a `struct timespec` names. */
  *readDeadline(process: Process, address: number, isAbsolute: boolean): Sleeps<number> {
    const [low, high, nanoseconds] = yield* this.user.readWords(process, address, 3);
    const seconds = fromWords(low, high);
    invalidUnless(seconds >= 0 && nanoseconds < NANOSECONDS);
    const { cyclesPerSecond } = this.timer;
    const cycles = seconds * cyclesPerSecond + Math.ceil(nanoseconds * (cyclesPerSecond / NANOSECONDS));
    return isAbsolute ? cycles : this.timer.now() + cycles;
  }

  getrusage(process: Process, who: number, result: number): Sleeps {
    invalidUnless(Object.values(UsageOf).includes(signed(who)));
    return this.writeUsage(
      process,
      result,
      signed(who) === UsageOf.CHILDREN ? process.childrenUsage : process.tallyUsage(),
    );
  }

  /** As `struct rusage`, with zeros for what is not counted. */
  writeUsage(process: Process, address: number, usage: Usage): Sleeps {
    const times = [userTime(usage), systemTime(usage)].flatMap((cycles) => {
      const [seconds, nanoseconds] = this.split(cycles);
      return [seconds, Math.floor(nanoseconds / 1000)];
    });
    const sizes = [(usage.peakResident * PAGE_SIZE) / 1024, 0, 0, 0];
    const faults = [usage.minorFaults, usage.majorFaults, 0, 0, 0, 0, 0, 0];
    return this.user.writeWords(process, address, [...times, ...sizes, ...faults, usage.sleeps, usage.preemptions]);
  }

  private writeTime(process: Process, address: number, cycles: number): Sleeps {
    const [seconds, nanoseconds] = this.split(cycles);
    return this.user.writeWords(process, address, [...toWords(seconds), nanoseconds, 0]);
  }

  private split(cycles: number): [seconds: number, nanoseconds: number] {
    const { cyclesPerSecond } = this.timer;
    return [
      Math.floor(cycles / cyclesPerSecond),
      Math.floor((cycles % cyclesPerSecond) * (NANOSECONDS / cyclesPerSecond)),
    ];
  }
}
