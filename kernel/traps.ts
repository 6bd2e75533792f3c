// A process's life: run user code until the hardware traps, deal with the trap, and go back.

import type { Cpu, Timer, Trap } from '../machine/hardware.ts';
import { fatalFault, Signal } from './process/ending.ts';
import type { Process } from './process/process.ts';
import type { Sleeps } from './process/wait-queue.ts';
import { isHandlerReturn, type SignalDelivery } from './signals/delivery.ts';
import type { SystemCalls } from './syscalls/dispatch.ts';
import type { VirtualMemory } from './vm/interface.ts';

export class Traps {
  constructor(
    private readonly cpu: Cpu,
    private readonly timer: Timer,
    private readonly systemCalls: SystemCalls,
    private readonly vm: VirtualMemory,
    private readonly signals: SignalDelivery,
  ) {}

  *serve(process: Process): Sleeps {
    for (;;) {
      // Between traps the kernel serves interrupts, and may give the CPU to another task.
      yield;
      if (this.vm.waitForTurn) yield* this.vm.waitForTurn(process);
      if (process.signals.pending.length > 0) yield* this.signals.deliver(process);
      if (process.stopped) {
        this.vm.unpin?.(process);
        yield process.continued.sleep();
        continue;
      }

      const trap = this.runUserCode(process);
      switch (trap.cause) {
        case 'system-call':
          yield* this.systemCalls.dispatch(process);
          break;
        case 'page-fault':
        case 'tlb-miss':
          try {
            if (isHandlerReturn(trap)) yield* this.signals.leaveHandler(process);
            else yield* this.vm.fault(process, trap, false);
          } catch (error) {
            // A signal that is raised ends the process, unless it has a handler.
            this.signals.raiseFromFault(process, fatalFault(error, trap.address));
          }
          break;
        case 'interrupt':
          break;
        case 'illegal-instruction':
          this.signals.raise(process, { signal: Signal.SIGILL, reason: 'illegal instruction' });
          break;
        case 'breakpoint':
          this.signals.raise(process, { signal: Signal.SIGTRAP, reason: 'ebreak instruction' });
          break;
        case 'misaligned-atomic':
          this.signals.raise(process, {
            signal: Signal.SIGBUS,
            address: trap.address,
            reason: 'misaligned atomic access',
          });
      }
    }
  }

  private runUserCode(process: Process): Trap {
    const instructionsBefore = this.cpu.instructions();
    const cyclesBefore = this.timer.now();
    const trap = this.cpu.run(process.context);
    const executed = this.cpu.instructions() - instructionsBefore;
    process.countRun(executed, this.timer.now() - cyclesBefore, this.cpu.trapCycles);
    if (executed > 0) {
      // Any instruction that had faulted is done, and no longer needs its pages.
      this.vm.unpin?.(process);
      this.vm.processRan?.(process);
    }
    return trap;
  }
}
