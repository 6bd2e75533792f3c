// Numbers each process's references in a way that no replacement policy can alter: by the process's own count of
// instructions, so that one that faults and starts again repeats its numbers. A kernel's access takes one more.

import type { PageId } from '../../kernel/replacement/policy.ts';
import { TIME_PER_INSTRUCTION } from '../../machine/events.ts';
import type { Simulation } from './simulation.ts';

/** The positions of the first and the last of some references to a page. */
export interface Span {
  readonly page: PageId;
  readonly first: number;
  readonly last: number;
}

export class Positions {
  /** Of the processes that are not running. */
  private readonly saved = new Map<number, number>();
  private readonly pageIn: PageId[] = [];
  private pid = 0;
  /** From the machine's time to the running process's position. */
  private offset = 0;

  /** `listener` hears of all references, repeats included, to at most `mostPages` pages at a time, the latest last. */
  constructor(
    private readonly simulation: Simulation,
    listener: (pid: number, spans: readonly Span[]) => void,
    mostPages?: number,
  ) {
    const noteKernelAccess = (page: PageId): void => {
      const position = this.of(this.pid);
      this.offset++;
      listener(this.pid, [{ page, first: position, last: position }]);
    };
    simulation.onKernelEvent((event) => {
      if (event.type === 'frame-assigned') this.pageIn[event.frame] = event.page;
      else if (event.type === 'switch') this.switchTo(event.pid);
      else if (event.type === 'file-access') noteKernelAccess(event.page);
    });
    simulation.machine.observeUses((uses, byKernel) => {
      const { pageIn, offset } = this;
      if (byKernel) return noteKernelAccess(pageIn[uses[0].frame]);
      const spans = uses.map(({ frame, first, last }) => ({
        page: pageIn[frame],
        first: first + offset,
        last: last + offset,
      }));
      listener(this.pid, spans);
    }, mostPages);
  }

  /** The first reference that the process has yet to make, or to make again. */
  of(pid: number): number {
    if (pid !== this.pid) return this.saved.get(pid) ?? 0;
    return TIME_PER_INSTRUCTION * this.simulation.machine.inspect.instructions + this.offset;
  }

  private switchTo(pid: number): void {
    this.saved.set(this.pid, this.of(this.pid));
    this.offset += this.of(pid) - this.of(this.pid);
    this.pid = pid;
  }
}
