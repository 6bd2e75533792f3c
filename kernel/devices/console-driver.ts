// The keyboard: one reader at a time asks for input and sleeps until it comes.

import type { Console } from '../../machine/hardware.ts';
import { Semaphore } from '../process/semaphore.ts';
import { type Sleeps, WaitQueue } from '../process/wait-queue.ts';

export class ConsoleDriver {
  private readonly turn = new Semaphore('its turn at the keyboard', 'idle');
  private readonly arrived = new WaitQueue('input from the keyboard');
  private requested = false;
  /** Input that has come and not been read. It outlives a reader that is killed. */
  private unread: Uint8Array | undefined;

  constructor(private readonly device: Console) {}

  read(count: number): Sleeps<Uint8Array> {
    return this.turn.holding(this.take(count));
  }

  write(stream: 'stdout' | 'stderr', bytes: Uint8Array): void {
    this.device.write(stream, bytes);
  }

  interrupt(): void {
    const input = this.requested ? this.device.takeInput() : undefined;
    if (!input) return;
    this.requested = false;
    this.unread = input;
    this.arrived.wakeAll();
  }

  private *take(count: number): Sleeps<Uint8Array> {
    while (!this.unread) {
      if (!this.requested) this.device.requestInput(count);
      this.requested = true;
      yield this.arrived.sleep();
    }
    const input = this.unread;
    this.unread = input.length > count ? input.subarray(count) : undefined;
    return input.subarray(0, count);
  }
}
