// Which frames and blocks are free, and which frames the disk is using.

import type { KernelEvent } from '../../kernel/events.ts';
import type { DiskRequest, Frame } from '../../machine/hardware.ts';
import type { Simulation } from '../run/simulation.ts';
import { ZEROS } from './memory-model.ts';
import type { PageTables } from './page-tables.ts';
import type { Violate } from './rules.ts';

export class FrameLedger {
  diskErrors = 0;
  readonly swapInUse = new Set<number>();
  private readonly taken: Uint8Array;
  private readonly transfers: (DiskRequest['direction'] | undefined)[] = [];

  constructor(
    private readonly simulation: Simulation,
    private readonly tables: PageTables,
    private readonly violate: Violate,
  ) {
    this.taken = new Uint8Array(simulation.machineOptions.frames);
  }

  isFree(frame: number): boolean {
    return this.taken[frame] === 0;
  }

  isBeingRead(frame: number): boolean {
    return this.transfers[frame] === 'read';
  }

  note(event: KernelEvent): void {
    switch (event.type) {
      case 'frame-assigned':
        if (!this.isFree(event.frame))
          this.violate('freed-twice', 'a frame that is in use was handed out', { frame: event.frame });
        this.taken[event.frame] = 1;
        break;
      case 'reclaim':
        this.taken[event.frame] = 1;
        break;
      case 'frame-freed':
        return this.freeFrame(event.frame, event.page !== undefined);
      case 'block-allocated':
        if (event.area !== 'swap') break;
        if (this.swapInUse.has(event.block))
          this.violate('freed-twice', 'a swap slot that is in use was handed out', { block: event.block });
        this.swapInUse.add(event.block);
        break;
      case 'block-freed':
        if (event.area === 'swap' && !this.swapInUse.delete(event.block))
          this.violate('freed-twice', 'a free swap slot was freed', { block: event.block });
    }
  }

  transferBegins({ direction, frames }: DiskRequest): void {
    for (const frame of frames) {
      if (this.isFree(frame))
        this.violate('frame-in-transit', `the disk was asked to ${direction} a free frame`, { frame });
      if (direction === 'read') this.overwritten(frame, 'given to the disk to fill');
      else if (this.transfers[frame] === 'read') this.leaveAlone(frame, 'given to the disk to write');
      this.transfers[frame] = direction;
    }
  }

  transferEnds({ frames }: DiskRequest, failed: boolean): void {
    for (const frame of frames) this.transfers[frame] = undefined;
    if (failed) this.diskErrors++;
  }

  /** Nobody may be counting on what the frame held. */
  overwritten(frame: number, how: string): void {
    this.leaveAlone(frame, how);
    const user = this.tables.entriesFor(frame).find(({ contents }) => contents);
    if (user)
      this.violate('free-frame-mapped', `the frame was ${how} while this page was mapped to it`, {
        pid: user.process.pid,
        pageNumber: user.pageNumber,
        frame,
      });
  }

  leaveAlone(frame: number, how: string): void {
    const direction = this.transfers[frame];
    if (direction)
      this.violate('frame-in-transit', `the frame was ${how} before the disk's ${direction} had ended`, { frame });
  }

  private freeFrame(frame: Frame, holdsPage: boolean): void {
    if (this.isFree(frame)) this.violate('freed-twice', 'a free frame was freed', { frame });
    const [user] = this.tables.entriesFor(frame);
    if (user)
      this.violate('free-frame-mapped', 'the frame was freed while this page was mapped to it', {
        pid: user.process.pid,
        pageNumber: user.pageNumber,
        frame,
      });
    this.leaveAlone(frame, 'freed');
    this.taken[frame] = 0;
    if (!holdsPage) return;

    const { kernel, machine } = this.simulation;
    const block = kernel.inspect.frame(frame)?.block;
    if (Buffer.compare(machine.inspect.frame(frame), block === undefined ? ZEROS : machine.inspect.block(block)) === 0)
      return;
    const copy = block === undefined ? 'it has no place on the disk' : `its block ${block} holds something else`;
    this.violate('dirty-dropped', `the frame of an evicted page was freed, but ${copy}`, { frame });
  }
}
