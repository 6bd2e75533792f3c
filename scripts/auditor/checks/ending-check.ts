// Checks why a process ended. The machine shows no kill: one comes to light when a parent waits, or the run stops.

import { Signal } from '../../../kernel/process/ending.ts';
import type { Trap } from '../../../machine/hardware.ts';
import { signalName } from '../../simulation/describe-event.ts';
import { WRITES } from '../calls/buffers.ts';
import { SP } from '../model/call.ts';
import type { ProcessModel } from '../model/process.ts';
import type { Resource, Shortage } from '../model/shortage.ts';
import { SIGNAL_FRAME_SIZE } from '../model/signal-frame.ts';
import type { AccessOutcome } from '../model/space.ts';
import type { Violation, ReportViolation } from '../rules.ts';
import { describeCall, describeTrap } from '../view/describe.ts';

const SIGNAL_FOR: Partial<Record<Trap['cause'], number>> = {
  'illegal-instruction': Signal.SIGILL,
  breakpoint: Signal.SIGTRAP,
  'misaligned-atomic': Signal.SIGBUS,
};
const SIGNALS_FOR: Record<AccessOutcome, readonly number[]> = {
  allowed: [],
  forbidden: [Signal.SIGSEGV],
  'beyond-file': [Signal.SIGBUS],
  either: [Signal.SIGSEGV, Signal.SIGBUS],
};
export const STOPPING: readonly number[] = [Signal.SIGSTOP, Signal.SIGTSTP, Signal.SIGTTIN, Signal.SIGTTOU];
const HARMLESS = [0, Signal.SIGCHLD, Signal.SIGCONT, Signal.SIGURG, Signal.SIGWINCH, ...STOPPING];
const RESOURCES: Record<Resource, string> = {
  frames: 'frames',
  slots: 'swap slots',
  tables: 'frames of the page-table pool',
};
/** A kernel may refuse to grow the stack for an access this far below the stack pointer. */
const FAR_BELOW_STACK = 65_536;

/** What a process was doing when it was last seen, as in "it was killed ...". */
export function lastSeen({ call, lastTrap }: ProcessModel): string {
  if (call) return `during its call of ${describeCall(call)}`;
  if (!lastTrap) return 'before its first instruction';
  return `after ${'access' in lastTrap ? describeTrap(lastTrap) : `a trap (${lastTrap.cause})`}`;
}

export const subjectOf = (process: ProcessModel): Pick<Violation, 'process' | 'pageNumber'> => ({
  process,
  pageNumber: process.faultPage,
});

/** The signals that the process's last trap has earned it. */
function signalsEarned(process: ProcessModel): number[] {
  const { space, lastTrap: trap, call, context, ranAt, handlers, hasSignalStack } = process;
  const earned = [trap && SIGNAL_FOR[trap.cause]].filter((signal) => signal !== undefined);
  const sp = (context?.registers[SP] ?? 0) >>> 0;
  if (trap && 'access' in trap) {
    earned.push(...SIGNALS_FOR[space.outcomeOf(trap.address >>> 12, trap.access, ranAt)]);
    if (process.stackGrowth > 0 && trap.address < sp - FAR_BELOW_STACK) earned.push(Signal.SIGSEGV);
  }
  if (call && WRITES.includes(call.name) && (call.open?.kind ?? 'pipe') === 'pipe') earned.push(Signal.SIGPIPE);
  const hasRoom = [sp - 1, sp - SIGNAL_FRAME_SIZE - 15].every(
    (at) => space.outcomeOf(at >>> 12, 'store', ranAt) === 'allowed',
  );
  if (handlers.size > 0 && (hasSignalStack || !hasRoom)) earned.push(Signal.SIGSEGV);
  if (trap && !context) earned.push(Signal.SIGSEGV);
  return earned;
}

/** The signals that may have ended it, the likeliest first. */
export const fatalSignals = (process: ProcessModel): number[] => [
  ...signalsEarned(process),
  ...[...process.signals]
    .flatMap(([signal, count]) => (count > 0 && !HARMLESS.includes(signal) ? signal : []))
    .reverse(),
];

export class EndingCheck {
  constructor(
    private readonly shortage: Shortage,
    private readonly report: ReportViolation,
  ) {}

  /** Without `signal`, whether any has a cause that would end the process. */
  hasCause(process: ProcessModel, signal?: number): boolean {
    const fatal = fatalSignals(process);
    if (signal === undefined ? fatal.length > 0 : fatal.includes(signal) || process.signals.get(signal)) return true;
    // Its parent never came back from the fork, so it may never have been born.
    if (process.state === 'waiting' && process.context && process.pid === undefined) return true;
    const { call, space, ranAt } = process;
    if (call?.name === 'execve' && (space.isLimited || !call.file?.hasKeptSize(call.at))) return true;
    // A kernel may ask for a whole program, file or stretch of stack at once, and have no way to refuse but to kill.
    const isInObject = space.regions.at(process.faultPage ?? -1)?.object !== undefined;
    const mayNeedMany = process.isLoading || call !== undefined || isInObject || process.stackGrowth > 0;
    return this.shortage.wasPossibleSince(ranAt, mayNeedMany ? 'refuse' : 'kill');
  }

  checkHandler(process: ProcessModel, signal: number): void {
    if (!this.hasCause(process, signal)) {
      const seen = `the process was sent ${signalName(signal)} ${lastSeen(process)}. Nothing explains that signal`;
      this.report({ rule: 'wrong-ending', seen, ...subjectOf(process) });
    }
    const sent = process.signals.get(signal);
    const mayBeKernels = signalsEarned(process).includes(signal) || SIGNALS_FOR.either.includes(signal);
    if (sent && !mayBeKernels) process.signals.set(signal, sent - 1);
  }

  checkExit(process: ProcessModel, status: number): void {
    if (process.exitStatus === status) return;
    const asked = process.exitStatus === undefined ? 'never called exit' : `passed ${process.exitStatus} to exit`;
    this.report({
      rule: 'wrong-ending',
      seen: `the parent got exit status ${status}, but the process ${asked}`,
      process,
    });
  }

  /** `signal` is undefined if all that is known is that the process is gone. */
  checkKill(process: ProcessModel, signal: number | undefined): void {
    if (this.hasCause(process, signal)) return;
    const killed = `the process was ${signal === undefined ? 'ended' : `killed by ${signalName(signal)}`} ${lastSeen(process)}`;
    // The finding stands either way. The signal that the kernel announced only prevents a wrong guess at a leak.
    if ((signal ?? process.announced.signal ?? Signal.SIGKILL) === Signal.SIGKILL)
      return this.report(this.refusal(process, 'wrong-ending', `${killed}, and nothing explains why`));
    const isAllowed = process.faultPage !== undefined && signalsEarned(process).length === 0;
    const why = isAllowed ? 'but its region allows that access' : 'and nothing explains that signal';
    this.report({ rule: 'wrong-ending', seen: `${killed}, ${why}`, ...subjectOf(process) });
  }

  /** For a kernel that has acted as if memory were short, when it cannot be. */
  refusal(process: ProcessModel, rule: Violation['rule'], what: string): Violation {
    const leaks = this.shortage.likelyLeaks(process);
    const pinned = 'some frames hold pages that the kernel never evicts';
    let guess = '';
    if (leaks.length > 0)
      guess = `. Most likely ${leaks.map((leak) => RESOURCES[leak]).join(' or ')} have leaked${leaks.includes('frames') ? `, or ${pinned}` : ''}`;
    else if (this.shortage.areFramesUsedUp) guess = `. Perhaps ${pinned}`;
    const seen = `${what}. ${this.shortage.describeRoom()}${guess}`;
    return { rule: leaks.length > 0 ? 'leak' : rule, seen, ...subjectOf(process) };
  }
}
