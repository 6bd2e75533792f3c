// Lets a limited number of tasks through at a time, strictly in the order in which they came.

import { type Sleeps, WaitQueue } from './wait-queue.ts';

export class Semaphore {
  holders = 0;
  private readonly line: WaitQueue[] = [];

  constructor(
    private readonly waitsFor: string,
    private readonly kind: WaitQueue['kind'],
    private capacity: number = 1,
  ) {}

  get waiters(): number {
    return this.line.length;
  }

  tryAcquire(): boolean {
    if (this.line.length > 0 || this.holders >= this.capacity) return false;
    this.holders++;
    return true;
  }

  *acquire(): Sleeps {
    if (this.tryAcquire()) return;
    const turn = new WaitQueue(this.waitsFor, this.kind);
    this.line.push(turn);
    try {
      while (this.line[0] !== turn || this.holders >= this.capacity) yield turn.sleep();
      this.holders++;
    } finally {
      // This also runs when the task is killed in its sleep.
      this.line.splice(this.line.indexOf(turn), 1);
      this.wakeNext();
    }
  }

  release(): void {
    this.holders--;
    this.wakeNext();
  }

  /** Returns when all who came earlier are done. Nobody else gets in before the caller next sleeps. */
  *pass(): Sleeps {
    yield* this.acquire();
    this.release();
  }

  /** Runs `work` between an acquire and a release. */
  *holding<T>(work: Sleeps<T>): Sleeps<T> {
    yield* this.acquire();
    try {
      return yield* work;
    } finally {
      this.release();
    }
  }

  resize(capacity: number): void {
    this.capacity = capacity;
    this.wakeNext();
  }

  private wakeNext(): void {
    if (this.line.length > 0 && this.holders < this.capacity) this.line[0].wakeAll();
  }
}
