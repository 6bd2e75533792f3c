// Runs a process's signal handlers. On the way back to user mode its registers go into a frame on its stack, and it
// goes on in the handler. When that returns they are loaded again, so an instruction that had faulted starts again.

import { type MemoryTrap, pageOf, type VirtualAddress } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { Announce } from '../events.ts';
import { type Killed, ProcessEnds, Signal } from '../process/ending.ts';
import { type Process, Register } from '../process/process.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { VirtualMemory } from '../vm/interface.ts';
import { buildFrame, CONTEXT_OFFSET, FRAME_SIZE, restoreFrame, toPc } from './frame.ts';
import { stop } from './job-control.ts';
import { ActionFlag, Handler, SentBy, setOf, type SignalInfo } from './state.ts';

/** Linux has handlers return to a page of its own code. Here nothing is mapped, and the fault stands for the call. */
const HANDLER_RETURN = 0xffffe000;
/** The values of `si_code` for a fault. Every other kind has 1: an illegal opcode, a breakpoint, a misaligned address. */
const FaultCode = { UNMAPPED: 1, FORBIDDEN: 2, NO_SUCH_PAGE: 2, OTHER: 1 };
export const StackFlag = { IN_USE: 1, DISABLED: 2 };

export const isHandlerReturn = ({ address, access }: MemoryTrap): boolean =>
  address === HANDLER_RETURN && access === 'fetch';

export const stackPointerOf = ({ context }: Process): number => context.registers[Register.SP] >>> 0;

/** As `stack_t`. */
export function otherStackWords(process: Process): number[] {
  const { start, size } = process.signals.otherStack;
  const inUse = process.signals.isOnOtherStack(stackPointerOf(process)) ? StackFlag.IN_USE : 0;
  return [start, size === 0 ? StackFlag.DISABLED : inUse, size];
}

export class SignalDelivery {
  constructor(
    private readonly user: UserMemory,
    private readonly vm: VirtualMemory,
    private readonly announce: Announce,
  ) {}

  /** The present instruction cannot go on. That ends the process, unless it has a handler that can run now. */
  raise(process: Process, fault: Killed, code: number = FaultCode.OTHER): void {
    const { signals, context } = process;
    if (signals.effectOf(fault.signal) !== 'handle' || signals.isBlocked(fault.signal)) throw new ProcessEnds(fault);
    const details = code === SentBy.KERNEL ? [] : [fault.address ?? context.pc];
    signals.post({ ...fault, code, details, isFault: true });
  }

  /** The same for what a page fault has thrown. */
  raiseFromFault(process: Process, error: unknown): void {
    if (!(error instanceof ProcessEnds && 'signal' in error.ending) || error.ending.address === undefined) throw error;
    const isMapped = process.space.regions.at(pageOf(error.ending.address)) !== undefined;
    const whyIllegal = isMapped ? FaultCode.FORBIDDEN : FaultCode.UNMAPPED;
    this.raise(process, error.ending, error.ending.signal === Signal.SIGSEGV ? whyIllegal : FaultCode.NO_SUCH_PAGE);
  }

  /** Acts on each pending signal that is not blocked. Their frames pile up, so the last handler runs first. */
  *deliver(process: Process): Sleeps {
    const { signals } = process;
    for (let info; !process.stopped && (info = signals.take(~signals.blocked));) {
      const { signal, reason } = info;
      const effect = signals.effectOf(signal);
      if (effect === 'end') throw new ProcessEnds({ signal, reason });
      if (effect === 'stop') stop(process, signal);
      if (effect === 'handle') yield* this.enterHandler(process, info);
    }
  }

  *leaveHandler(process: Process): Sleeps {
    const { pid, context, signals } = process;
    try {
      const frame = yield* this.user.readWords(process, stackPointerOf(process), FRAME_SIZE / 4);
      signals.blockOnly(restoreFrame(frame, context));
      this.announce({ type: 'signal-return', pid, pc: context.pc });
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      const reason = 'a signal handler returned with a bad stack pointer';
      this.raise(process, { signal: Signal.SIGSEGV, reason }, SentBy.KERNEL);
    }
  }

  private *enterHandler(process: Process, info: SignalInfo): Sleeps {
    const { pid, context, signals } = process;
    const { signal, reason, address } = info;
    const action = signals.actionFor(signal);
    // The interrupted instruction may hold all the pages that a process may pin, and the frame needs its own.
    this.vm.unpin?.(process);
    const frame = yield* this.pushFrame(process, info, (action.flags & ActionFlag.ON_STACK) !== 0);
    if (frame === undefined) {
      const fault = { signal: Signal.SIGSEGV, address, reason: `${reason}, with no room on the stack for its handler` };
      if (signal === Signal.SIGSEGV) throw new ProcessEnds(fault);
      return this.raise(process, fault, SentBy.KERNEL);
    }

    const handler = toPc(action.handler);
    this.announce({ type: 'signal', pid, signal, reason, handler, savedAt: frame, pc: context.pc });
    signals.maskToRestore = undefined;
    signals.blockOnly(signals.blocked | action.mask | (action.flags & ActionFlag.NO_DEFER ? 0n : setOf(signal)));
    if (action.flags & ActionFlag.ONCE) signals.setAction(signal, { ...action, handler: Handler.DEFAULT });
    context.pc = handler;
    context.registers[Register.RA] = HANDLER_RETURN;
    context.registers[Register.SP] = frame;
    context.registers.set([signal, frame, frame + CONTEXT_OFFSET], Register.A0);
  }

  /** Returns where the frame is, if it fits. Writing it may fault, copy a page or grow the stack, as any store may. */
  private *pushFrame(process: Process, info: SignalInfo, wantsOther: boolean): Sleeps<VirtualAddress | undefined> {
    const { context, signals } = process;
    const { start, size } = signals.otherStack;
    const stackPointer = stackPointerOf(process);
    const isOnOther = signals.isOnOtherStack(stackPointer);
    if (isOnOther && !signals.isOnOtherStack(stackPointer - FRAME_SIZE)) return undefined;
    const top = wantsOther && size > 0 && !isOnOther ? start + size : stackPointer;
    const frame = (((top - FRAME_SIZE) & ~15) >>> 0) as VirtualAddress;
    try {
      const mask = signals.maskToRestore ?? signals.blocked;
      yield* this.user.write(process, frame, buildFrame(info, context, mask, otherStackWords(process)));
      return frame;
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      return undefined;
    }
  }
}
