// The system calls that start a process, change its program, and end it.

import { SystemError, Unsupported } from '../errno.ts';
import { ProcessEnds, Signal } from '../process/ending.ts';
import type { Loader } from '../process/exec.ts';
import { KERNEL_PID, type Pid, type Process, Register } from '../process/process.ts';
import type { ProcessTable } from '../process/process-table.ts';
import type { Scheduler } from '../process/scheduler.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { AddressSpace, VirtualMemory } from '../vm/interface.ts';
import { followForkAdvice } from './advice-calls.ts';
import { readPath } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';

/** CLONE_VM | CLONE_VFORK. The child borrows its parent's address space, and the parent waits until it is back. */
const VFORK = 0x4100;
/** For the arguments and the environment together, with their pointers. */
const MAX_ARGUMENT_BYTES = 1 << 21;

export class ProcessCalls implements CallGroup {
  constructor(
    private readonly processes: ProcessTable,
    private readonly scheduler: Scheduler,
    private readonly loader: Loader,
    private readonly user: UserMemory,
    private readonly vm: VirtualMemory,
    private readonly serve: (process: Process) => Sleeps,
  ) {}

  *clone(parent: Process, flags: number, stack: number): Sleeps<number> {
    const borrows = flags === (Signal.SIGCHLD | VFORK);
    if (flags !== Signal.SIGCHLD && !borrows) throw new Unsupported('EINVAL', 'anything but fork and vfork');
    const pid = this.processes.newPid();
    const child = this.processes.create({
      pid,
      parent,
      program: parent.program,
      space: borrows ? parent.space : yield* this.forkSpace(parent, pid),
      descriptors: parent.descriptors.copy(),
      life: this.serve,
    });
    child.nice = parent.nice;
    child.context.pc = parent.context.pc;
    child.context.registers.set(parent.context.registers);
    child.context.floats = parent.context.floats?.slice();
    child.context.registers[Register.A0] = 0;
    if (stack !== 0) child.context.registers[Register.SP] = stack;
    if (borrows) (child.spaceHolders = parent.spaceHolders).push(child);
    while (parent.spaceHolders.at(-1) !== parent) yield parent.childChanged.sleep();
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

  private *forkSpace(parent: Process, pid: Pid): Sleeps<AddressSpace> {
    const child = this.vm.newSpace(pid);
    let isKept = false;
    try {
      yield* this.vm.fork(parent, child) ?? [];
      followForkAdvice(parent.space, child);
      isKept = true;
      return child;
    } catch (error) {
      // A bug in the kernel is reported as it is, not by whatever then goes wrong with a half-made child.
      isKept = !(error instanceof SystemError || error instanceof ProcessEnds);
      throw error;
    } finally {
      // This also runs if the parent is killed in its sleep.
      if (!isKept) child.destroy();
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
