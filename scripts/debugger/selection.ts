// The call that the user is looking at. A task's stack is its calls in the kernel, and under them its program's.

import type { ProcessView } from '../../kernel/inspect.ts';
import { type Call, chainOf } from '../simulation/kernel-code/tracer.ts';
import type { Target } from './target.ts';

export class Selection {
  /** Among the kernel's calls, from 0 for the innermost. Undefined while one of the program's is selected. */
  kernelLevel: number | undefined;
  /** Among the program's calls. */
  level = 0;
  /** Where a bare `list` goes on. */
  listed: { file: string; line: number; isKernel: boolean } | undefined;

  constructor(private readonly target: Target) {}

  /** Whether names mean TypeScript. */
  get isInKernel(): boolean {
    return this.kernelLevel !== undefined;
  }

  /** Whether the task is the one that the kernel was working for when the run stopped. */
  get isAtTheStop(): boolean {
    const { timeline, chosenPid } = this.target;
    const { inKernel, sequence, steps = 0 } = timeline.now;
    const hasBegun = sequence > 0 || steps > timeline.traced.bootSteps || timeline.stop.kind === 'broken';
    return inKernel && hasBegun && (chosenPid === undefined || (chosenPid === timeline.pid && this.isInTask));
  }

  /** Innermost first. Empty unless the kernel is traced. */
  get kernelCalls(): readonly Call[] {
    const { timeline, chosenPid } = this.target;
    if (this.isAtTheStop) return this.callsAtTheStop;
    return chosenPid === undefined ? [] : timeline.traced.callsOfSleeper(chosenPid);
  }

  /** The one that is selected, and its callers. */
  get selectedCalls(): readonly Call[] {
    return this.kernelCalls.slice(this.kernelLevel);
  }

  /** Whether the kernel has stopped within a task, and not between two, as in an interrupt. */
  get isInTask(): boolean {
    return !this.target.timeline.traced.tracer || this.callsAtTheStop.some(({ site }) => site.function.isGenerator);
  }

  /** The process whose calls lie under the kernel's. */
  get process(): ProcessView | undefined {
    const { target } = this;
    if (!this.isAtTheStop) return target.findProcess();
    return this.isInTask ? target.findProcess(target.timeline.pid) : undefined;
  }

  /** Selects the innermost call where the run has stopped. */
  reset(): void {
    this.target.chosenPid = this.listed = undefined;
    this.level = 0;
    this.kernelLevel = this.isAtTheStop ? 0 : undefined;
  }

  private get callsAtTheStop(): readonly Call[] {
    const { stop, traced } = this.target.timeline;
    return stop.thrown?.calls ?? chainOf(traced.tracer?.top);
  }
}
