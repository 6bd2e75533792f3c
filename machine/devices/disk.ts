// The disk: serves one request at a time from its queue, moving whole pages to and from memory while the CPU runs.

import type { Board } from '../board.ts';
import { PAGE_SIZE, type DiskRequest } from '../hardware.ts';
import { MachineCheck } from '../machine-check.ts';
import type { Memory } from '../memory.ts';
import type { InjectedFaults, MachineOptions } from '../options.ts';
import { randomStream, type Random } from '../random.ts';
import { BlockStore } from './block-store.ts';
import { Queue } from './queue.ts';

const MOST_REQUESTS = 1 << 20;

export class Disk {
  readonly blocks = new BlockStore();
  readonly waiting = new Queue<DiskRequest>();
  readonly completed = new Queue<{ readonly id: number; readonly failed: boolean }>();
  current: DiskRequest | undefined = undefined;
  /** When the current request ends. */
  doneAt = Infinity;
  errors = 0;
  private currentFails = false;
  private startedAt = 0;
  private finishedCycles = 0;
  private readonly inject: Partial<InjectedFaults>;
  private readonly random: Random;

  constructor(
    private readonly board: Board,
    private readonly memory: Memory,
    private readonly options: MachineOptions,
  ) {
    this.inject = options.inject ?? {};
    this.random = randomStream(options.seed, 'disk');
  }

  get busyCycles(): number {
    return this.finishedCycles + (this.current ? Math.min(this.board.cycles, this.doneAt) - this.startedAt : 0);
  }

  submit(request: DiskRequest): void {
    const { board } = this;
    this.catchUp();
    if (this.waiting.length + this.completed.length >= MOST_REQUESTS) {
      throw new MachineCheck(`the disk's queue overflowed with ${MOST_REQUESTS} requests`);
    }
    const traffic = request.block < this.options.swapBlocks ? board.swapTraffic : board.fileTraffic;
    traffic.requests++;
    if (request.direction === 'read') traffic.pagesRead += request.frames.length;
    else traffic.pagesWritten += request.frames.length;
    this.waiting.push(request);
    board.announce?.({ type: 'disk-submit', request });
    if (this.current === undefined) this.startNext(board.cycles);
  }

  /** Does what the disk would have done by now. */
  catchUp(): void {
    while (this.doneAt <= this.board.cycles) {
      const endedAt = this.doneAt;
      this.finish(this.current!);
      if (this.waiting.length > 0) this.startNext(endedAt);
    }
  }

  private startNext(now: number): void {
    const { inject, random } = this;
    const { costs } = this.options;
    const request = this.waiting.take(inject.reorderDisk ? random(this.waiting.length) : 0)!;
    const { direction, block, frames } = request;
    const errorRate = direction === 'read' ? inject.readErrorRate : inject.writeErrorRate;
    const jitter = inject.diskJitter ? random(inject.diskJitter + 1) : 0;
    this.current = request;
    this.currentFails = errorRate ? random(2 ** 30) < errorRate * 2 ** 30 : false;
    this.startedAt = now;
    this.doneAt = now + costs.diskRequest + frames.length * costs.diskPage + jitter;
    if (direction === 'write' && !this.currentFails) {
      for (let i = 0; i < frames.length; i++) {
        this.blocks.write(block + i, this.memory.page(frames[i]));
      }
    }
    this.board.announce?.({ type: 'disk-start', request });
  }

  private finish(request: DiskRequest): void {
    const { id, direction, block, frames } = request;
    const failed = this.currentFails;
    if (direction === 'read' && !failed) {
      for (let i = 0; i < frames.length; i++) {
        this.memory.write(frames[i] * PAGE_SIZE, PAGE_SIZE, this.blocks.read(block + i));
      }
    }
    if (failed) this.errors++;
    this.finishedCycles += this.doneAt - this.startedAt;
    this.current = undefined;
    this.doneAt = Infinity;
    this.completed.push({ id, failed });
    this.board.announce?.({ type: 'disk-done', request, failed });
  }
}
