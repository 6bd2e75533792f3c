// The keyboard: one reader at a time asks for input and sleeps until it comes.

import type { Console } from '../../machine/hardware.ts';
import { Semaphore } from '../process/semaphore.ts';
import { type Sleeps, WaitQueue } from '../process/wait-queue.ts';

export class ConsoleDriver {
  /** Held through a whole write. */
  readonly screen = new Semaphore('another process to finish writing to the console', 'paging');
  private readonly turn = new Semaphore('its turn at the keyboard', 'idle');
  private readonly arrived = new WaitQueue('input from the keyboard');
  private requested = false;
  /** Input that has come and not been read. It outlives a reader that is killed. */
  private unread: Uint8Array | undefined;

  constructor(private readonly device: Console) {}

  read(count: number): Sleeps<Uint8Array> {
    return this.turn.holding(this.take(count));
  }

  /** Input that was taken, but could not be delivered, is read again first. */
  putBack(bytes: Uint8Array): void {
    this.unread = Uint8Array.from([...bytes, ...(this.unread ?? [])]);
    this.arrived.wakeAll();
  }

  write(stream: 'stdout' | 'stderr', bytes: Uint8Array): void {
    this.device.write(stream, bytes);
  }

  interrupt(): void {
    const input = this.requested ? this.device.takeInput() : undefined;
    if (!input) return;
    this.requested = false;
    this.unread = this.unread ? Uint8Array.from([...this.unread, ...input]) : input;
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
