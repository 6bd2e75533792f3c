// The system calls that tell how much there is of memory and CPUs, and how much a process may have.

import { PAGE_SIZE } from '../../machine/hardware.ts';
import { SystemError, Unsupported } from '../errno.ts';
import { MAX_DESCRIPTORS } from '../files/descriptor-table.ts';
import type { System } from '../proc/system.ts';
import { fixedAt, LARGEST_STACK, type Limit, Resource } from '../process/limits.ts';
import type { Process } from '../process/process.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { fromWords, invalidUnless, processNamed, toWords } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';

/** No core file is ever written, so any limit on one holds. */
const ADJUSTABLE: readonly number[] = [Resource.DATA, Resource.STACK, Resource.CORE, Resource.ADDRESS_SPACE];
/** The set that holds only CPU 0. */
const THE_ONE_CPU = 1;

/** All ones stands for no limit. */
const limitToWords = (most: number): number[] => (most === Infinity ? [-1, -1] : toWords(most));
const limitFromWords = (low: number, high: number): number => (high >>> 31 ? Infinity : fromWords(low, high));

export class ResourceCalls implements CallGroup {
  constructor(
    private readonly system: System,
    private readonly user: UserMemory,
  ) {}

  /** As `struct sysinfo`, in pages, with zeros for what is not counted. */
  sysinfo(process: Process, result: number): Sleeps {
    const { hardware, vm, processes } = this.system;
    const { memory, disk, timer } = hardware;
    const { freeFrames, swapSlotsInUse } = vm.count();
    const uptime = Math.ceil(timer.now() / timer.cyclesPerSecond);
    const sizes = [memory.userFrames, freeFrames, 0, 0, disk.swapBlocks, disk.swapBlocks - swapSlotsInUse];
    return this.user.writeWords(process, result, [
      uptime,
      0,
      0,
      0,
      ...sizes,
      processes.livingCount,
      0,
      0,
      PAGE_SIZE,
      0,
      0,
    ]);
  }

  *prlimit64(caller: Process, pid: number, resource: number, limitAt: number, oldAt: number): Sleeps {
    invalidUnless(resource <= Resource.LAST);
    const words = limitAt === 0 ? undefined : yield* this.user.readWords(caller, limitAt, 4);
    const target = processNamed(this.system.processes, caller, pid);
    const old = this.limitOf(target, resource);
    if (words) {
      const [soft, hard] = [limitFromWords(words[0], words[1]), limitFromWords(words[2], words[3])];
      invalidUnless(soft <= hard);
      if (hard > old.hard) throw new SystemError('EPERM');
      if (resource === Resource.STACK && soft > LARGEST_STACK) throw new Unsupported('EPERM', 'a stack over 8 MiB');
      if (ADJUSTABLE.includes(resource)) target.limits.set(resource, { soft, hard });
      else if (soft !== old.soft) throw new Unsupported('EPERM', `a change to limit ${resource}`);
    }
    if (oldAt !== 0) yield* this.user.writeWords(caller, oldAt, [old.soft, old.hard].flatMap(limitToWords));
  }

  *sched_setaffinity(caller: Process, pid: number, size: number, setAt: number): Sleeps {
    const [firstEight] = yield* this.user.read(caller, setAt, Math.min(size, 1));
    processNamed(this.system.processes, caller, pid);
    invalidUnless(firstEight & THE_ONE_CPU);
  }

  /** Returns how many bytes it wrote. */
  *sched_getaffinity(caller: Process, pid: number, size: number, result: number): Sleeps<number> {
    invalidUnless(size > 0 && size % 4 === 0);
    processNamed(this.system.processes, caller, pid);
    yield* this.user.writeWords(caller, result, [THE_ONE_CPU]);
    return 4;
  }

  private limitOf({ limits }: Process, resource: number): Limit {
    if (resource === Resource.PROCESSES) return fixedAt(this.system.processes.limit);
    if (resource === Resource.DESCRIPTORS) return fixedAt(MAX_DESCRIPTORS);
    return limits.of(resource);
  }
}
