// Linux's calling convention on RISC-V: the call's number is in a7 and its arguments are in a0 to a5.
// The result goes back in a0, and an error goes back as its negated number.

import type { VirtualAddress } from '../../machine/hardware.ts';
import { ERRNO, SystemError, Unsupported } from '../errno.ts';
import type { Announce } from '../events.ts';
import { type Process, Register } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { SYSTEM_CALL_NAMES, type SystemCallName } from './numbers.ts';

/** Arguments are unsigned. A handler that returns nothing has succeeded with 0. */
type Handler = (process: Process, ...args: number[]) => Result | Sleeps<Result>;
type Result = number | void;

/** An object with a method for each call that it serves, under Linux's name for the call. */
export type CallGroup = { readonly [Name in SystemCallName]?: Handler };

const ECALL_SIZE = 4;

export class SystemCalls {
  private readonly calls = new Map<number, { name: string; arity: number; handler: Handler }>();

  constructor(
    groups: readonly CallGroup[],
    private readonly announce: Announce,
  ) {
    for (const [number, name] of SYSTEM_CALL_NAMES) {
      for (const group of groups) {
        const handler = group[name]?.bind(group);
        if (handler) this.calls.set(number, { name, arity: Math.max(0, handler.length - 1), handler });
      }
    }
  }

  *dispatch(process: Process): Sleeps {
    const { pid, context } = process;
    const number = context.registers[Register.A7];
    const call = this.calls.get(number);
    const name = call?.name ?? `syscall_${number}`;
    const args = Array.from({ length: call?.arity ?? 0 }, (_, index) => context.registers[Register.A0 + index] >>> 0);
    this.announce({ type: 'syscall', pid, name, args });
    context.pc = (context.pc + ECALL_SIZE) as VirtualAddress;

    let result: number;
    let restarts = false;
    try {
      if (!call) throw new SystemError('ENOSYS');
      const outcome = call.handler(process, ...args);
      result = (typeof outcome === 'object' ? yield* outcome : outcome) ?? 0;
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      if (error instanceof Unsupported) this.announce({ type: 'unsupported', pid, name, what: error.detail });
      result = -ERRNO[error.code];
      restarts = error.code === 'ERESTARTSYS';
    }
    if (restarts) context.pc = (context.pc - ECALL_SIZE) as VirtualAddress;
    else context.registers[Register.A0] = result;
    this.announce({ type: 'syscall-done', pid, name, result });
  }
}
