// Sleeping and waking. A kernel path that may wait is a generator: `yield queue.sleep()` gives up the CPU until
// somebody wakes the queue. Other tasks run meanwhile, so a sleeper always checks its condition again.

/** A kernel path that may sleep before it returns a T. Call it with `yield*`. A bare `yield` only offers the CPU. */
export type Sleeps<T = void> = Generator<WaitQueue | undefined, T, void>;

export interface Sleeper {
  wake(): void;
}

export class WaitQueue {
  private sleepers: Sleeper[] = [];

  /**
   * `waitsFor` completes the sentence "process 2 waits for ...". A `paging` wait ends soon, whatever programs do;
   * load control takes any other wait to mean that the process is idle.
   */
  constructor(
    readonly waitsFor: string,
    readonly kind: 'paging' | 'idle' = 'idle',
  ) {}

  /** Yield the result to the scheduler, which parks the running task here. */
  sleep(): WaitQueue {
    return this;
  }

  wakeAll(): void {
    const woken = this.sleepers;
    if (woken.length === 0) return;
    this.sleepers = [];
    for (const sleeper of woken) sleeper.wake();
  }

  add(sleeper: Sleeper): void {
    this.sleepers.push(sleeper);
  }

  remove(sleeper: Sleeper): void {
    this.sleepers = this.sleepers.filter((other) => other !== sleeper);
  }
}
