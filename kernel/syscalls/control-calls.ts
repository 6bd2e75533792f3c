// The system calls with which one process waits for or reprioritises another.

import { SystemError } from '../errno.ts';
import { Signal } from '../process/ending.ts';
import { addUsage, type Process } from '../process/process.ts';
import type { ProcessTable } from '../process/process-table.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { waitUntil } from '../signals/interruptible.ts';
import { ChildCode, newsOf } from '../signals/job-control.ts';
import { invalidUnless, signed } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';
import { type ClockCalls, RUSAGE_SIZE } from './clock-calls.ts';

const IdType = { ALL: 0, PID: 1, GROUP: 2 };
const Wait = { NO_HANG: 1, STOPPED: 2, EXITED: 4, CONTINUED: 8, NO_REAP: 0x1000000, KNOWN: 0xe100000f };
const PriorityOf = { PROCESS: 0, GROUP: 1, USER: 2 };
const SIGINFO_WORDS = 6;

/** Whether there is something to tell of a child, among the things that `options` ask about. */
function hasNews(child: Process, options: number): boolean {
  const code = newsOf(child)?.code;
  const wanted = child.ending ? Wait.EXITED : code === ChildCode.STOPPED ? Wait.STOPPED : Wait.CONTINUED;
  return code !== undefined && (options & wanted) !== 0;
}

export class ControlCalls implements CallGroup {
  constructor(
    private readonly processes: ProcessTable,
    private readonly user: UserMemory,
    private readonly clocks: ClockCalls,
  ) {}

  *waitid(process: Process, idType: number, id: number, info: number, options: number, usage: number): Sleeps {
    invalidUnless((options & ~Wait.KNOWN) === 0 && options & (Wait.EXITED | Wait.STOPPED | Wait.CONTINUED));
    invalidUnless(idType === IdType.ALL || (idType === IdType.PID ? signed(id) > 0 : idType === IdType.GROUP));
    if (info !== 0) this.user.check(process, info, 4 * SIGINFO_WORDS, 'store');
    if (usage !== 0) this.user.check(process, usage, RUSAGE_SIZE, 'store');
    const isMeant = (child: Process): boolean =>
      idType === IdType.ALL || (idType === IdType.PID ? child.pid === id : child.group === (id || process.group));

    const meant = (): Process[] => [...process.children].filter(isMeant);
    const withNews = (): Process | undefined => meant().find((child) => hasNews(child, options));

    if (!(options & Wait.NO_HANG))
      yield* waitUntil(process, process.childChanged, () => withNews() !== undefined || meant().length === 0);
    const child = withNews();
    if (child) return yield* this.report(process, child, info, options, usage);
    if (meant().length === 0) throw new SystemError('ECHILD');
    if (info !== 0) yield* this.user.writeWords(process, info, new Array(SIGINFO_WORDS).fill(0));
  }

  setpriority(process: Process, which: number, who: number, nice: number): void {
    for (const target of this.chosen(process, which, who)) target.nice = Math.max(-20, Math.min(signed(nice), 19));
  }

  /** Linux returns 20 minus the nice value, so that no priority looks like an error. */
  getpriority(process: Process, which: number, who: number): number {
    return 20 - Math.min(...this.chosen(process, which, who).map((target) => target.nice));
  }

  private *report(process: Process, child: Process, info: number, options: number, usage: number): Sleeps {
    const { code, status } = newsOf(child)!;
    if (!(options & Wait.NO_REAP)) {
      child.unreportedSignal = undefined;
      if (child.ending) this.processes.reap(child);
    }
    if (info !== 0) yield* this.user.writeWords(process, info, [Signal.SIGCHLD, 0, code, child.pid, 0, status]);
    if (usage === 0) return;
    const total = { ...child.usage };
    addUsage(total, child.childrenUsage);
    yield* this.clocks.writeUsage(process, usage, total);
  }

  private chosen(caller: Process, which: number, who: number): Process[] {
    invalidUnless(which <= PriorityOf.USER);
    const targets = this.processes.living.filter((process) => {
      if (which === PriorityOf.PROCESS) return process.pid === (who || caller.pid);
      return which === PriorityOf.GROUP ? process.group === (who || caller.group) : who === 0;
    });
    if (targets.length === 0) throw new SystemError('ESRCH');
    return targets;
  }
}
