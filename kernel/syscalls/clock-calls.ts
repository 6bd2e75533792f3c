// The system calls that tell simulated time and what a process has used. Every clock starts at zero.

import { PAGE_SIZE, type Timer } from '../../machine/hardware.ts';
import type { TimerDriver } from '../devices/timer-driver.ts';
import type { Process, Usage } from '../process/process.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { fromWords, invalidUnless, signed, toWords } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';

/** REALTIME, MONOTONIC, their raw and coarse forms, BOOTTIME and TAI are all the same clock here. */
const WALL_CLOCKS = [0, 1, 4, 5, 6, 7, 11];
const CPU_CLOCKS = [2, 3];
const TIMER_ABSOLUTE = 1;
const UsageOf = { CHILDREN: -1, SELF: 0, THREAD: 1 };
const NANOSECONDS = 1e9;
/** Simulated time is a double, and must go on counting single cycles. A sleep beyond this never ends. */
const END_OF_TIME = 2 ** 52;
export const RUSAGE_SIZE = 72;

export class ClockCalls implements CallGroup {
  constructor(
    private readonly timer: Timer,
    private readonly alarms: TimerDriver,
    private readonly user: UserMemory,
  ) {}

  clock_gettime64(process: Process, clock: number, result: number): Sleeps {
    invalidUnless(WALL_CLOCKS.includes(clock) || CPU_CLOCKS.includes(clock));
    const [seconds, nanoseconds] = this.split(CPU_CLOCKS.includes(clock) ? process.usage.userCycles : this.timer.now());
    return this.user.writeWords(process, result, [...toWords(seconds), nanoseconds, 0]);
  }

  *clock_nanosleep(process: Process, clock: number, flags: number, request: number): Sleeps {
    invalidUnless(WALL_CLOCKS.includes(clock));
    const [low, high, nanoseconds] = yield* this.user.readWords(process, request, 3);
    const seconds = fromWords(low, high);
    invalidUnless(seconds >= 0 && nanoseconds < NANOSECONDS);
    const { cyclesPerSecond } = this.timer;
    const cycles = seconds * cyclesPerSecond + Math.ceil(nanoseconds * (cyclesPerSecond / NANOSECONDS));
    const end = flags & TIMER_ABSOLUTE ? cycles : this.timer.now() + cycles;
    yield* this.alarms.sleepUntil(end > END_OF_TIME ? Infinity : end);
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
    const [seconds, nanoseconds] = this.split(usage.userCycles);
    const times = [seconds, Math.floor(nanoseconds / 1000), 0, 0];
    const sizes = [(usage.peakResident * PAGE_SIZE) / 1024, 0, 0, 0];
    const faults = [usage.minorFaults, usage.majorFaults, 0, 0, 0, 0, 0, 0];
    return this.user.writeWords(process, address, [...times, ...sizes, ...faults, usage.sleeps, usage.preemptions]);
  }

  private split(cycles: number): [seconds: number, nanoseconds: number] {
    const { cyclesPerSecond } = this.timer;
    return [
      Math.floor(cycles / cyclesPerSecond),
      Math.floor((cycles % cyclesPerSecond) * (NANOSECONDS / cyclesPerSecond)),
    ];
  }
}
