// Counts a kernel's work, and remembers the first thing that went wrong, whether or not the kernel catches it.

import { grouped } from '../../common/text.ts';
import { ASYNC_GENERATOR, NO_ASYNC } from '../../simulation/kernel-code/metering.ts';

export class OverBudget extends Error {}

/** All that the kernel learns of a failure. The host's own errors could lead it to the host's objects. */
const STOPPED = Object.freeze(Object.assign(new Error('the run has been stopped'), { stack: '' }));

/** A request takes the host far longer than a call, so a kernel that writes for ever must be stopped sooner. */
const STEPS_FOR_A_REQUEST = 500;

export class Meter {
  /** Calls, turns of loops and operations of the hardware. A run is stopped by these. */
  steps = 0;
  /** Items that built-in methods went through. They are work, but too quick to stop a run for. */
  private items = 0;
  private uncounted = 0;
  referencesWatched = 0;
  private failed = false;
  private failure: unknown;

  constructor(private readonly limit: number) {}

  /** What a test's limits go by. */
  get work(): number {
    return this.steps + this.items - this.uncounted;
  }

  /** Leaves out what has been done so far, such as loading the kernel. */
  startCounting(): void {
    this.uncounted = this.steps;
    this.items = 0;
  }

  noteDiskRequest(): void {
    this.steps += STEPS_FOR_A_REQUEST;
    this.uncounted += STEPS_FOR_A_REQUEST;
  }

  readonly spend = Object.freeze((what?: unknown): void => {
    if (what === ASYNC_GENERATOR && !this.failed) {
      this.failed = true;
      this.failure = new Error(NO_ASYNC);
    }
    if (++this.steps > this.limit && !this.failed) {
      this.failed = true;
      const steps = `${grouped(this.limit)} steps`;
      this.failure = new OverBudget(`the kernel was still going after ${steps}; it may be in an endless loop`);
    }
    if (this.failed) throw STOPPED;
  });

  readonly countItems = Object.freeze((collection: { length?: unknown; size?: unknown } | undefined): unknown => {
    const count = typeof collection === 'object' && (collection?.length ?? collection?.size);
    if (typeof count === 'number' && count > 0) this.items += count;
    return collection;
  });

  /** A function of the host, made fit for the kernel to hold. An object that it returns passes through `copy`. */
  guard<Operation extends (a: never, b: never, c: never, d: never) => unknown>(
    operation: Operation,
    { copy, isWork = true }: { copy?: (result: unknown) => unknown; isWork?: boolean } = {},
  ): Operation {
    // Spreading the arguments would be slow.
    if (operation.length > 4) throw new TypeError(`${operation.name} has too many parameters to be guarded`);
    return Object.freeze((a: never, b: never, c: never, d: never) => {
      if (isWork) this.spend();
      try {
        const result = operation(a, b, c, d);
        return copy && typeof result === 'object' ? copy(result) : result;
      } catch (error) {
        // No call here: the kernel may have left no room on the stack for one.
        if (!this.failed) this.failure = error;
        this.failed = true;
        throw STOPPED;
      }
    }) as Operation;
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
