// The system calls with which a process says what signals are to do to it, and waits for them.

import type { TimerDriver } from '../devices/timer-driver.ts';
import { SystemError } from '../errno.ts';
import { type Process, Register } from '../process/process.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { otherStackWords, type SignalDelivery, StackFlag, stackPointerOf } from '../signals/delivery.ts';
import { infoWords } from '../signals/frame.ts';
import { interruptibly } from '../signals/interruptible.ts';
import {
  ActionFlag,
  isIn,
  LAST_SIGNAL,
  setFromWords,
  setOf,
  setToWords,
  type SignalSet,
  UNSTOPPABLE,
} from '../signals/state.ts';
import { invalidUnless } from './arguments.ts';
import { type ClockCalls, reachable } from './clock-calls.ts';
import type { CallGroup } from './dispatch.ts';

const SET_SIZE = 8;
const SMALLEST_STACK = 2048;
const KNOWN_FLAGS = Object.values(ActionFlag).reduce((all, flag) => all | flag);

export class SignalCalls implements CallGroup {
  constructor(
    private readonly user: UserMemory,
    private readonly delivery: SignalDelivery,
    private readonly timer: TimerDriver,
    private readonly clocks: ClockCalls,
  ) {}

  *rt_sigaction(process: Process, signal: number, actionAt: number, oldAt: number, setSize: number): Sleeps {
    invalidUnless(setSize === SET_SIZE && signal >= 1 && signal <= LAST_SIGNAL);
    const old = process.signals.actionFor(signal);
    if (actionAt !== 0) {
      const [handler, flags, low, high] = yield* this.user.readWords(process, actionAt, 4);
      invalidUnless(!isIn(UNSTOPPABLE, signal));
      const mask = setFromWords(low, high) & ~UNSTOPPABLE;
      process.signals.setAction(signal, { handler, flags: flags & KNOWN_FLAGS, mask });
    }
    if (oldAt !== 0) yield* this.user.writeWords(process, oldAt, [old.handler, old.flags, ...setToWords(old.mask)]);
  }

  *rt_sigprocmask(process: Process, how: number, setAt: number, oldAt: number, setSize: number): Sleeps {
    invalidUnless(setSize === SET_SIZE);
    const old = process.signals.blocked;
    if (setAt !== 0) {
      const set = yield* this.readSet(process, setAt, setSize);
      const blocked = [old | set, old & ~set, set].at(how);
      invalidUnless(blocked !== undefined);
      process.signals.blockOnly(blocked);
    }
    if (oldAt !== 0) yield* this.user.writeWords(process, oldAt, setToWords(old));
  }

  rt_sigpending(process: Process, result: number, setSize: number): Sleeps {
    invalidUnless(setSize === SET_SIZE);
    const { pending, blocked } = process.signals;
    return this.user.writeWords(process, result, setToWords(setOf(...pending.map(({ signal }) => signal)) & blocked));
  }

  *sigaltstack(process: Process, stackAt: number, oldAt: number): Sleeps {
    const old = otherStackWords(process);
    if (stackAt !== 0) {
      const [start, flags, size] = yield* this.user.readWords(process, stackAt, 3);
      if (process.signals.isOnOtherStack(stackPointerOf(process))) throw new SystemError('EPERM');
      invalidUnless(flags <= StackFlag.DISABLED);
      if (flags !== StackFlag.DISABLED && size < SMALLEST_STACK) throw new SystemError('ENOMEM');
      process.signals.otherStack = flags === StackFlag.DISABLED ? { start: 0, size: 0 } : { start, size };
    }
    if (oldAt !== 0) yield* this.user.writeWords(process, oldAt, old);
  }

  /** Its result goes to a0 like any other, so it gives what a0 is to hold. */
  *rt_sigreturn(process: Process): Sleeps<number> {
    yield* this.delivery.leaveHandler(process);
    return process.context.registers[Register.A0];
  }

  *rt_sigsuspend(process: Process, setAt: number, setSize: number): Sleeps {
    const { signals } = process;
    const set = yield* this.readSet(process, setAt, setSize);
    signals.maskToRestore = signals.blocked;
    signals.blockOnly(set);
    yield* interruptibly(process, 'fails', () => this.timer.sleepUntil(Infinity));
  }

  /** Takes a signal of the set without running its handler. */
  *rt_sigtimedwait(process: Process, setAt: number, infoAt: number, limitAt: number, setSize: number): Sleeps<number> {
    const { signals } = process;
    const set = yield* this.readSet(process, setAt, setSize);
    const end = limitAt === 0 ? Infinity : yield* this.clocks.readDeadline(process, limitAt, false);
    const hasCome = (): boolean => signals.pending.some(({ signal }) => isIn(set, signal));
    yield* interruptibly(process, 'fails', () => this.timer.sleepUntil(reachable(end), hasCome));
    const info = signals.take(set);
    if (!info) throw new SystemError('EAGAIN');
    if (infoAt !== 0) yield* this.user.writeWords(process, infoAt, infoWords(info));
    return info.signal;
  }

  private *readSet(process: Process, address: number, size: number): Sleeps<SignalSet> {
    invalidUnless(size === SET_SIZE);
    const [low, high] = yield* this.user.readWords(process, address, 2);
    return setFromWords(low, high);
  }
}
