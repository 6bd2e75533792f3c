// Numbers each process's references in a way that no replacement policy can alter:
// an instruction that faults and starts again repeats its numbers.

import type { PageId } from '../../kernel/replacement/policy.ts';
import type { Simulation } from '../run/simulation.ts';

class Progress {
  /** The number of the next reference. */
  next = 0;
  /** The number of the latest instruction's first reference. */
  instructionStart = 0;
  /** Whether that instruction had not finished when the process last left the CPU. */
  wasInterrupted = false;
  /** The machine's count of instructions while that one is under way. */
  countDuring = -1;
}

export class Positions {
  private readonly processes = new Map<number, Progress>();
  private readonly pageIn: PageId[] = [];
  private pid = 0;
  private running = new Progress();

  /** `listener` hears of every reference, repeats included. */
  constructor(
    private readonly simulation: Simulation,
    listener: (pid: number, position: number, page: PageId) => void,
  ) {
    const { machine } = simulation;
    simulation.onKernelEvent((event) => {
      if (event.type === 'frame-assigned') this.pageIn[event.frame] = event.page;
      else if (event.type === 'switch') this.switchTo(event.pid);
      else if (event.type === 'file-access') listener(this.pid, this.running.next++, event.page);
    });
    machine.observeReferences((address, frame, access) => {
      const { running } = this;
      if (access === 'fetch' && address === machine.inspect.pc) {
        running.next = running.instructionStart = this.positionOf(running);
        running.countDuring = machine.inspect.instructions;
      }
      listener(this.pid, running.next++, this.pageIn[frame]);
    });
  }

  /** The first reference that the process has yet to make, or to make again. */
  of(pid: number): number {
    const progress = this.processes.get(pid);
    return progress ? this.positionOf(progress) : 0;
  }

  private positionOf(progress: Progress): number {
    return this.isMidInstruction(progress) ? progress.instructionStart : progress.next;
  }

  private isMidInstruction(progress: Progress): boolean {
    if (progress !== this.running) return progress.wasInterrupted;
    return progress.countDuring === this.simulation.machine.inspect.instructions;
  }

  private switchTo(pid: number): void {
    this.running.wasInterrupted = this.isMidInstruction(this.running);
    this.pid = pid;
    this.running = this.processes.get(pid) ?? new Progress();
    this.running.countDuring = this.running.wasInterrupted ? this.simulation.machine.inspect.instructions : -1;
    this.processes.set(pid, this.running);
  }
}
