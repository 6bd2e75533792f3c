// Boots the kernel, and turns its main loop one step at a time for whoever hosts it.

import type { Hardware } from '../machine/hardware.ts';
import { ConsoleDriver } from './devices/console-driver.ts';
import { DiskDriver } from './devices/disk-driver.ts';
import { TimerDriver } from './devices/timer-driver.ts';
import { SystemError } from './errno.ts';
import type { Announce } from './events.ts';
import { ConsoleFile } from './files/console-file.ts';
import { DescriptorTable } from './files/descriptor-table.ts';
import { FileStore } from './files/file-store.ts';
import { PageCache } from './files/page-cache.ts';
import { Inspector } from './inspect.ts';
import type { BootFile, KernelOptions } from './options.ts';
import { ProcessEnds, Signal } from './process/ending.ts';
import { Loader } from './process/exec.ts';
import { KERNEL_PID, type Pid, type Process } from './process/process.ts';
import { ProcessTable } from './process/process-table.ts';
import { Scheduler } from './process/scheduler.ts';
import type { Sleeps } from './process/wait-queue.ts';
import { ClockCalls } from './syscalls/clock-calls.ts';
import { ControlCalls } from './syscalls/control-calls.ts';
import { DescriptorCalls } from './syscalls/descriptor-calls.ts';
import { SystemCalls } from './syscalls/dispatch.ts';
import { FileCalls } from './syscalls/file-calls.ts';
import { MappingCalls } from './syscalls/mapping-calls.ts';
import { PagingCalls } from './syscalls/paging-calls.ts';
import { ProcessCalls } from './syscalls/process-calls.ts';
import { Traps } from './traps.ts';
import { killLargestProcess } from './vm/oom-killer.ts';
import { buildVirtualMemory, type VirtualMemory } from './vm/virtual-memory.ts';

export interface Leaks {
  readonly frames: number;
  readonly swapSlots: number;
  readonly kernelFrames: number;
}

/** A policy that samples use bits visits every frame, which is too dear to do on every time slice. */
const SLICES_PER_POLICY_TICK = 10;

export class Kernel {
  readonly inspect: Inspector;
  private readonly scheduler: Scheduler;
  private readonly disk: DiskDriver;
  private readonly timer: TimerDriver;
  private readonly console: ConsoleDriver;
  private readonly vm: VirtualMemory;
  private readonly processes: ProcessTable;
  private readonly files: FileStore;
  private readonly loader: Loader;
  private readonly traps: Traps;
  private readonly kernelFramesAtBoot: number;
  private nextPolicyTick = 0;

  constructor(
    private readonly hardware: Hardware,
    private readonly options: KernelOptions,
    bootFiles: readonly BootFile[],
    announce: Announce,
  ) {
    const { cpu, memory, timer } = hardware;
    const scheduler = (this.scheduler = new Scheduler(announce));
    this.disk = new DiskDriver(hardware.disk, options.diskScheduler);
    this.timer = new TimerDriver(timer, options.quantum, () => this.tick());
    this.console = new ConsoleDriver(hardware.console);

    const outOfMemory = (): void => killLargestProcess(this.processes, announce);
    const vm = (this.vm = buildVirtualMemory(hardware, options, this.disk, scheduler, outOfMemory, announce));
    const { user, gate, pageIn, allocator } = vm;
    if (vm.daemon) scheduler.start({ pid: KERNEL_PID, body: vm.daemon.run(), urgent: true });
    this.kernelFramesAtBoot = vm.pool.inUse;

    this.files = new FileStore(vm.pages, vm.backingStore);
    for (const file of bootFiles) this.files.mount(file);
    const cache = new PageCache(gate, pageIn, vm.readAhead, memory, announce);

    this.processes = new ProcessTable(options.maxProcesses, scheduler, allocator, gate, announce);
    this.loader = new Loader(this.files, cache, user, vm.newSpace, announce);
    const clocks = new ClockCalls(timer, this.timer, user);
    const serve = (process: Process): Sleeps => this.traps.serve(process);
    const calls = [
      new DescriptorCalls(user),
      new FileCalls(this.files, cache, user),
      new MappingCalls(vm.pages, vm.freeList.colours, user),
      new PagingCalls(user, vm.faults, gate, pageIn, vm.eviction, vm.writeBack, vm.coreMap, vm.backingStore.swap),
      new ProcessCalls(this.processes, scheduler, this.loader, user, vm.copyOnWrite, vm.newSpace, serve),
      new ControlCalls(this.processes, user, clocks),
      clocks,
    ];
    this.traps = new Traps(cpu, timer, new SystemCalls(calls, announce), user, gate, allocator, vm.loadControl);
    this.inspect = new Inspector(vm, this.processes, scheduler);
  }

  /** Starts a process on a file of the store. Strings have one character for each byte. */
  spawn(path: string, args: readonly string[], nice: number): Pid {
    const process = this.processes.create({
      parent: undefined,
      program: path,
      makeSpace: this.vm.newSpace,
      makeDescriptors: () => this.consoleDescriptors(),
      life: (process) => this.firstLife(process, args),
    });
    process.nice = nice;
    return process.pid;
  }

  /** Serves the interrupts that are pending, then runs one task up to its next trap or sleep. */
  step(): 'running' | 'finished' | 'deadlocked' {
    if (this.processes.livingCount === 0) return 'finished';
    this.disk.interrupt();
    this.console.interrupt();
    this.timer.interrupt();
    if (!this.scheduler.hasWork) this.vm.loadControl?.balance();

    this.timer.arm(this.scheduler.hasWork);
    if (!this.scheduler.hasWork) return this.hardware.cpu.waitForInterrupt() ? 'running' : 'deadlocked';
    this.scheduler.runNext();
    return 'running';
  }

  /** Ends what is left and empties the file store. Whatever is still in use after that has leaked. */
  shutDown(): Leaks {
    const { coreMap, backingStore, pool } = this.vm;
    for (const process of this.processes.living)
      this.processes.kill(process, { signal: Signal.SIGKILL, reason: 'shutdown' });
    for (const file of this.files.all) this.files.unlink(file.name);
    this.timer.arm(false);
    while (this.disk.isBusy && this.hardware.cpu.waitForInterrupt()) {
      this.console.interrupt();
      this.disk.interrupt();
    }
    const kernelFrames = pool.inUse - this.kernelFramesAtBoot;
    return { frames: coreMap.frames - coreMap.free, swapSlots: backingStore.swap.inUse, kernelFrames };
  }

  private tick(): void {
    const now = this.hardware.timer.now();
    if (now >= this.nextPolicyTick) {
      this.nextPolicyTick = now + SLICES_PER_POLICY_TICK * this.options.quantum;
      for (const set of this.vm.allocator.sets) set.tick();
    }
    this.vm.loadControl?.balance();
    this.scheduler.rotate();
  }

  private consoleDescriptors(): DescriptorTable {
    const descriptors = new DescriptorTable();
    for (const [fd, stream] of (['stdin', 'stdout', 'stderr'] as const).entries()) {
      descriptors.set(fd, new ConsoleFile(this.console, stream), false);
    }
    return descriptors;
  }

  private *firstLife(process: Process, args: readonly string[]): Sleeps {
    try {
      yield* this.loader.exec(process, process.program, args, []);
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      const signal = error.code === 'EIO' ? Signal.SIGBUS : Signal.SIGKILL;
      throw new ProcessEnds({ signal, reason: `it could not be started: ${error.detail}` });
    }
    yield* this.traps.serve(process);
  }
}
