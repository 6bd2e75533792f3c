// Queues requests for the disk, and calls back from its interrupt when each one ends.

import type { Disk, DiskBlock, DiskRequest, Frame } from '../../machine/hardware.ts';
import type { KernelOptions } from '../options.ts';
import { panic } from '../panic.ts';
import type { Pid } from '../process/process.ts';

export interface Transfer {
  readonly direction: DiskRequest['direction'];
  readonly block: DiskBlock;
  readonly frames: readonly Frame[];
  /** Whose share of the disk it takes. */
  readonly pid: Pid;
  readonly done: (failed: boolean) => void;
}

export class DiskDriver {
  /** For /proc: the requests so far, and the pages that they moved. */
  readonly traffic = { requests: 0, swap: { read: 0, write: 0 }, file: { read: 0, write: 0 } };
  /** By request id. An id is used again once its request has ended. */
  private readonly submitted: (Transfer | undefined)[] = [];
  private readonly freeIds: number[] = [];
  /** For a fair share: a queue for each process. The map's order is the order of their turns. */
  private readonly waiting = new Map<Pid, Transfer[]>();

  constructor(
    private readonly disk: Disk,
    private readonly scheduling: KernelOptions['diskScheduler'],
  ) {}

  get isBusy(): boolean {
    return this.submitted.length > this.freeIds.length;
  }

  start(transfer: Transfer): void {
    if (this.scheduling === 'fcfs' || !this.isBusy) return this.submit(transfer);
    const queue = this.waiting.get(transfer.pid);
    if (queue) queue.push(transfer);
    else this.waiting.set(transfer.pid, [transfer]);
  }

  interrupt(): void {
    for (let result = this.disk.takeCompleted(); result; result = this.disk.takeCompleted()) {
      const transfer = this.submitted[result.id] ?? panic(`the disk ended request ${result.id}, which nobody made`);
      this.submitted[result.id] = undefined;
      this.freeIds.push(result.id);
      if (this.waiting.size > 0) this.submitNextTurn();
      transfer.done(result.failed);
    }
  }

  /** Each process gets one request a turn, however many it has queued. */
  private submitNextTurn(): void {
    const [[pid, queue]] = this.waiting;
    this.submit(queue.shift()!);
    this.waiting.delete(pid);
    if (queue.length > 0) this.waiting.set(pid, queue);
  }

  private submit(transfer: Transfer): void {
    const id = this.freeIds.pop() ?? this.submitted.length;
    this.submitted[id] = transfer;
    this.traffic.requests++;
    this.traffic[transfer.block < this.disk.swapBlocks ? 'swap' : 'file'][transfer.direction] += transfer.frames.length;
    this.disk.submit({ id, direction: transfer.direction, block: transfer.block, frames: transfer.frames });
  }
}
