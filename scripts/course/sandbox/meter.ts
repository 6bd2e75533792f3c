// Counts a kernel's work, and remembers the first thing that went wrong, whether or not the kernel catches it.

import { grouped } from '../../host/terminal.ts';

export class OverBudget extends Error {}

/** All that the kernel learns of a failure. The host's own errors could lead it to the host's objects. */
const STOPPED = Object.freeze(Object.assign(new Error('the run has been stopped'), { stack: '' }));

export class Meter {
  work = 0;
  referencesWatched = 0;
  private failed = false;
  private failure: unknown;

  constructor(private readonly limit: number) {}

  readonly spend = Object.freeze((): true => {
    if (++this.work > this.limit && !this.failed) {
      this.failed = true;
      const work = `${grouped(this.limit)} steps, hardware calls and turns of loops`;
      this.failure = new OverBudget(`the kernel was still going after ${work}; it may be in an endless loop`);
    }
    if (this.failed) throw STOPPED;
    return true;
  });

  /** A function of the host, made fit for the kernel to hold. Its results pass through `copy`. */
  guard<Args extends unknown[], Result>(
    operation: (...args: Args) => Result,
    copy: (result: Result) => Result = (result) => result,
  ): (...args: Args) => Result {
    return Object.freeze((...args: Args) => {
      this.spend();
      try {
        return copy(operation(...args));
      } catch (error) {
        // No call here: the kernel may have left no room on the stack for one.
        if (!this.failed) this.failure = error;
        this.failed = true;
        throw STOPPED;
      }
    });
  }

  /** Calls into the kernel. */
  enter<Result>(call: () => Result): Result {
    try {
      this.spend();
      const result = call();
      if (!this.failed) return result;
    } catch (error) {
      if (!this.failed) throw error;
    }
    throw this.failure;
  }
}
