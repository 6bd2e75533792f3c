// The system calls that start a process, change its program, and end it.

import { SystemError } from '../errno.ts';
import { ProcessEnds, Signal } from '../process/ending.ts';
import type { Loader } from '../process/exec.ts';
import { KERNEL_PID, type Pid, type Process, Register } from '../process/process.ts';
import type { ProcessTable } from '../process/process-table.ts';
import type { Scheduler } from '../process/scheduler.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { AddressSpace } from '../vm/address-space.ts';
import type { CopyOnWrite } from '../vm/copy-on-write.ts';
import type { UserMemory } from '../vm/user-memory.ts';
import { invalidUnless, readPath } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';

/** CLONE_VM | CLONE_VFORK. A vfork may be served by a fork. */
const VFORK = 0x4100;
/** For the arguments and the environment together, with their pointers. */
const MAX_ARGUMENT_BYTES = 1 << 21;

export class ProcessCalls implements CallGroup {
  constructor(
    private readonly processes: ProcessTable,
    private readonly scheduler: Scheduler,
    private readonly loader: Loader,
    private readonly user: UserMemory,
    private readonly copyOnWrite: CopyOnWrite,
    private readonly newSpace: (pid: Pid) => AddressSpace,
    private readonly serve: (process: Process) => Sleeps,
  ) {}

  /** Only as fork: there are no threads. */
  clone(parent: Process, flags: number, stack: number): number {
    invalidUnless(flags === Signal.SIGCHLD || flags === (Signal.SIGCHLD | VFORK));
    const child = this.processes.create({
      parent,
      program: parent.program,
      makeSpace: (pid) => this.forkSpace(parent.space, pid),
      makeDescriptors: () => parent.descriptors.copy(),
      life: this.serve,
    });
    child.nice = parent.nice;
    child.context.pc = parent.context.pc;
    child.context.registers.set(parent.context.registers);
    child.context.registers[Register.A0] = 0;
    if (stack !== 0) child.context.registers[Register.SP] = stack;
    return child.pid;
  }

  *execve(process: Process, pathAt: number, argv: number, envp: number): Sleeps {
    const path = yield* readPath(this.user, process, pathAt);
    const budget = { bytes: MAX_ARGUMENT_BYTES };
    const args = yield* this.readStrings(process, argv, budget);
    const environment = yield* this.readStrings(process, envp, budget);
    yield* this.loader.exec(process, path, args.length > 0 ? args : [''], environment);
  }

  exit(_process: Process, status: number): never {
    throw new ProcessEnds({ status: status & 0xff });
  }

  exit_group(process: Process, status: number): never {
    return this.exit(process, status);
  }

  getpid(process: Process): number {
    return process.pid;
  }

  gettid(process: Process): number {
    return process.pid;
  }

  getppid(process: Process): number {
    return process.parent?.pid ?? KERNEL_PID;
  }

  sched_yield(): void {
    this.scheduler.rotate();
  }

  private forkSpace(parent: AddressSpace, pid: Pid): AddressSpace {
    const child = this.newSpace(pid);
    try {
      this.copyOnWrite.fork(parent, child);
      return child;
    } catch (error) {
      if (error instanceof SystemError) child.destroy();
      throw error;
    }
  }

  /** An array of pointers to strings, ended by a null. */
  private *readStrings(process: Process, array: number, budget: { bytes: number }): Sleeps<string[]> {
    const strings: string[] = [];
    while (array !== 0) {
      const [pointer] = yield* this.user.readWords(process, array + 4 * strings.length, 1);
      if (pointer === 0) break;
      const text = yield* this.user.readString(process, pointer, budget.bytes);
      if (text === undefined) throw new SystemError('E2BIG');
      budget.bytes -= text.length + 1 + 4;
      strings.push(text);
    }
    return strings;
  }
}
