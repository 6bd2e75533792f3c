// Boots the kernel, and turns its main loop one step at a time for whoever hosts it.

import type { Frame, Hardware } from '../machine/hardware.ts';
import { ConsoleDriver } from './devices/console-driver.ts';
import { DiskDriver } from './devices/disk-driver.ts';
import { TimerDriver } from './devices/timer-driver.ts';
import { SystemError } from './errno.ts';
import type { Announce } from './events.ts';
import { ConsoleFile } from './files/console-file.ts';
import { DescriptorTable } from './files/descriptor-table.ts';
import { FileStore } from './files/file-store.ts';
import { Inspector } from './inspect.ts';
import type { BootFile, KernelOptions } from './options.ts';
import { type Ending, ProcessEnds, Signal } from './process/ending.ts';
import { Loader } from './process/exec.ts';
import { LegalAccesses } from './process/legal-access.ts';
import type { Pid, Process } from './process/process.ts';
import { ProcessTable } from './process/process-table.ts';
import { Scheduler } from './process/scheduler.ts';
import { UserMemory } from './process/user-memory.ts';
import type { Sleeps } from './process/wait-queue.ts';
import { SignalDelivery } from './signals/delivery.ts';
import { SystemCalls } from './syscalls/dispatch.ts';
import { callGroups } from './syscalls/groups.ts';
import { Traps } from './traps.ts';
import { startVirtualMemory, type VirtualMemory } from './vm/interface.ts';

export interface Leaks {
  readonly frames: number;
  readonly swapSlots: number;
  readonly kernelFrames: number;
}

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
  private readonly idleCycles = { forDisk: 0, otherwise: 0 };

  constructor(
    private readonly hardware: Hardware,
    options: KernelOptions,
    bootFiles: readonly BootFile[],
    announce: Announce,
  ) {
    const { cpu, mmu, timer } = hardware;
    const scheduler = (this.scheduler = new Scheduler(timer, announce));
    const disk = (this.disk = new DiskDriver(hardware.disk, options.diskScheduler));
    this.timer = new TimerDriver(timer, options.quantum, () => this.tick());
    this.console = new ConsoleDriver(hardware.console);

    const legal = new LegalAccesses(announce);
    const kill = (process: Process, ending: Ending): void => this.processes.kill(process, ending);
    const vm = (this.vm = startVirtualMemory({ hardware, options, disk, scheduler, legal, kill, announce }));
    const user = new UserMemory(mmu, legal, vm);
    this.kernelFramesAtBoot = vm.count().kernelFramesInUse;

    const files = (this.files = new FileStore(vm, hardware.disk.fileBlocks));
    for (const file of bootFiles) files.mount(file);

    const processes = (this.processes = new ProcessTable(options.maxProcesses, scheduler, vm, announce));
    const loader = (this.loader = new Loader(files, processes, user, vm, announce));
    const signals = new SignalDelivery(user, vm, announce);
    const serve = (process: Process): Sleeps => this.traps.serve(process);
    const system = { hardware, disk, timer: this.timer, idleCycles: this.idleCycles, vm, files, processes };
    const calls = callGroups(system, { scheduler, user, loader, signals, serve });
    this.traps = new Traps(cpu, timer, new SystemCalls(calls, announce), vm, signals);
    this.inspect = new Inspector(vm, this.processes, scheduler);
  }

  /** Starts a process on a file of the store. Strings have one character for each byte. */
  spawn(path: string, args: readonly string[], nice: number): Pid {
    const pid = this.processes.newPid();
    const process = this.processes.create({
      pid,
      parent: undefined,
      program: path,
      space: this.vm.newSpace(pid),
      descriptors: this.consoleDescriptors(),
      life: (process) => this.firstLife(process, args),
    });
    process.nice = nice;
    return pid;
  }

  /** Serves the interrupts that are pending, then runs one task up to its next trap or sleep. */
  step(): 'running' | 'finished' | 'deadlocked' {
    if (this.processes.livingCount === 0) return 'finished';
    this.disk.interrupt();
    this.console.interrupt();
    this.timer.interrupt();
    if (!this.scheduler.hasWork) this.vm.idle?.();

    this.timer.arm(this.scheduler.hasWork);
    if (!this.scheduler.hasWork) return this.idle() ? 'running' : 'deadlocked';
    this.scheduler.runNext();
    return 'running';
  }

  /** For the debugger, between steps: sends the frame's page out of memory. False if it cannot go. */
  evict(frame: Frame): boolean {
    return this.vm.evict?.(frame) ?? false;
  }

  /** For --warm, before the first `spawn`: puts the first `bytes` of a file in memory. False if that is not supported. */
  preload(path: string, bytes: Uint8Array): boolean {
    this.vm.preload?.(this.files.get(path).contents, bytes);
    return this.vm.preload !== undefined;
  }

  /** Ends what is left and empties the file store. Whatever is still in use after that has leaked. */
  shutDown(): Leaks {
    for (const process of this.processes.living)
      this.processes.kill(process, { signal: Signal.SIGKILL, reason: 'shutdown' });
    for (const file of this.files.all) this.files.unlink(file.name);
    this.timer.arm(false);
    while (this.disk.isBusy && this.hardware.cpu.waitForInterrupt()) {
      this.console.interrupt();
      this.disk.interrupt();
    }
    const { freeFrames, swapSlotsInUse, kernelFramesInUse } = this.vm.count();
    const kernelFrames = kernelFramesInUse - this.kernelFramesAtBoot;
    return { frames: this.hardware.memory.userFrames - freeFrames, swapSlots: swapSlotsInUse, kernelFrames };
  }

  /** Waits for an interrupt. False if none will ever come. */
  private idle(): boolean {
    const { cpu, timer } = this.hardware;
    const started = timer.now();
    const isWoken = cpu.waitForInterrupt();
    this.idleCycles[this.disk.isBusy ? 'forDisk' : 'otherwise'] += timer.now() - started;
    return isWoken;
  }

  private tick(): void {
    this.vm.tick?.();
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
