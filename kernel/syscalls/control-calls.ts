// The system calls with which one process waits for, signals or reprioritises another.

import { SystemError } from '../errno.ts';
import { Signal } from '../process/ending.ts';
import { addUsage, type Process } from '../process/process.ts';
import type { ProcessTable } from '../process/process-table.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { invalidUnless, signed } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';
import { type ClockCalls, RUSAGE_SIZE } from './clock-calls.ts';

const IdType = { ALL: 0, PID: 1, GROUP: 2 };
const Wait = { NO_HANG: 1, STOPPED: 2, EXITED: 4, CONTINUED: 8, NO_REAP: 0x1000000, KNOWN: 0xe100000f };
const ChildCode = { EXITED: 1, KILLED: 2, STOPPED: 5, CONTINUED: 6 };
const PriorityOf = { PROCESS: 0, GROUP: 1, USER: 2 };
const SIGINFO_WORDS = 6;
const LAST_SIGNAL = 64;
const STOPPING: readonly number[] = [Signal.SIGSTOP, Signal.SIGTSTP, Signal.SIGTTIN, Signal.SIGTTOU];
const IGNORED: readonly number[] = [0, Signal.SIGCHLD, Signal.SIGURG, Signal.SIGWINCH];

/** What there is to tell of a child, among the things that `options` ask about. */
function newsOf({ ending, unreportedSignal }: Process, options: number): { code: number; status: number } | undefined {
  if (ending) {
    if (!(options & Wait.EXITED)) return undefined;
    return 'signal' in ending
      ? { code: ChildCode.KILLED, status: ending.signal }
      : { code: ChildCode.EXITED, ...ending };
  }
  const continued = unreportedSignal === Signal.SIGCONT;
  if (unreportedSignal === undefined || !(options & (continued ? Wait.CONTINUED : Wait.STOPPED))) return undefined;
  return { code: continued ? ChildCode.CONTINUED : ChildCode.STOPPED, status: unreportedSignal };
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

    for (;;) {
      const children = [...process.children].filter(isMeant);
      if (children.length === 0) throw new SystemError('ECHILD');
      const child = children.find((child) => newsOf(child, options));
      if (child) return yield* this.report(process, child, info, options, usage);
      if (options & Wait.NO_HANG) break;
      yield process.childChanged.sleep();
    }
    if (info !== 0) yield* this.user.writeWords(process, info, new Array(SIGINFO_WORDS).fill(0));
  }

  /** There are no handlers, so every signal has its default effect. */
  kill(sender: Process, pid: number, signal: number): void {
    invalidUnless(signal <= LAST_SIGNAL);
    const id = signed(pid);
    const targets = this.processes.all.filter((process) =>
      id > 0 ? process.pid === id : id === -1 ? process !== sender : process.group === (-id || sender.group),
    );
    if (targets.length === 0) throw new SystemError('ESRCH');
    // The sender goes last, as it may not survive.
    for (const target of targets) if (target !== sender) this.deliver(sender, target, signal);
    if (targets.includes(sender)) this.deliver(sender, sender, signal);
  }

  setpriority(process: Process, which: number, who: number, nice: number): void {
    for (const target of this.chosen(process, which, who)) target.nice = Math.max(-20, Math.min(signed(nice), 19));
  }

  /** Linux returns 20 minus the nice value, so that no priority looks like an error. */
  getpriority(process: Process, which: number, who: number): number {
    return 20 - Math.min(...this.chosen(process, which, who).map((target) => target.nice));
  }

  private *report(process: Process, child: Process, info: number, options: number, usage: number): Sleeps {
    const { code, status } = newsOf(child, options)!;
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

  private deliver(sender: Process, target: Process, signal: number): void {
    if (target.ending || IGNORED.includes(signal)) return;
    const stops = STOPPING.includes(signal);
    if (!stops && signal !== Signal.SIGCONT) {
      const reason = `signal sent by ${sender === target ? 'the process itself' : `process ${sender.pid}`}`;
      return this.processes.kill(target, { signal, reason });
    }
    if (target.stopped === stops) return;
    target.stopped = stops;
    target.unreportedSignal = signal;
    target.continued.wakeAll();
    target.parent?.childChanged.wakeAll();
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
