// A process's life: run user code until the hardware traps, deal with the trap, and go back.

import type { Cpu, Timer, Trap } from '../machine/hardware.ts';
import { fatalFault, ProcessEnds, Signal } from './process/ending.ts';
import type { Process } from './process/process.ts';
import type { Sleeps } from './process/wait-queue.ts';
import type { SystemCalls } from './syscalls/dispatch.ts';
import type { VirtualMemory } from './vm/interface.ts';

export class Traps {
  constructor(
    private readonly cpu: Cpu,
    private readonly timer: Timer,
    private readonly systemCalls: SystemCalls,
    private readonly vm: VirtualMemory,
  ) {}

  *serve(process: Process): Sleeps {
    for (;;) {
      // Between traps the kernel serves interrupts, and may give the CPU to another task.
      yield;
      if (this.vm.waitForTurn) yield* this.vm.waitForTurn(process);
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
            yield* this.vm.fault(process, trap, false);
          } catch (error) {
            throw fatalFault(error, trap.address);
          }
          break;
        case 'interrupt':
          break;
        case 'illegal-instruction':
          throw new ProcessEnds({ signal: Signal.SIGILL, reason: 'illegal instruction' });
        case 'breakpoint':
          throw new ProcessEnds({ signal: Signal.SIGTRAP, reason: 'ebreak instruction' });
        case 'misaligned-atomic':
          throw new ProcessEnds({ signal: Signal.SIGBUS, address: trap.address, reason: 'misaligned atomic access' });
      }
    }
  }

  private runUserCode(process: Process): Trap {
    const instructionsBefore = this.cpu.instructions();
    const cyclesBefore = this.timer.now();
    const trap = this.cpu.run(process.context);
    const executed = this.cpu.instructions() - instructionsBefore;
    process.usage.instructions += executed;
    process.usage.userCycles += this.timer.now() - cyclesBefore;
    if (executed > 0) {
      // Any instruction that had faulted is done, and no longer needs its pages.
      this.vm.unpin?.(process);
      this.vm.processRan?.(process);
    }
    return trap;
  }
}
