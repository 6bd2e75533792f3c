// What the disk is doing to frames, and which frames and blocks the kernel has ever put to use.

import type { DiskRequest } from '../../../machine/hardware.ts';
import type { MachineOptions } from '../../../machine/options.ts';

export class Storage {
  diskErrors = 0;
  framesUsed = 0;
  tableFramesUsed = 0;
  readonly slotsWritten = new Set<number>();
  readonly fileBlocksWritten = new Set<number>();
  /** For each frame, when it was last filled or written to, or 0. */
  private readonly fillTimes: Float64Array;
  /** For each frame, how many requests that have not ended name it. */
  private readonly pending: Record<DiskRequest['direction'], Uint16Array>;

  constructor(
    private readonly options: MachineOptions,
    private readonly clock: { readonly instructions: number },
  ) {
    const frames = options.frames + options.kernelFrames;
    this.fillTimes = new Float64Array(frames);
    this.pending = { read: new Uint16Array(frames), write: new Uint16Array(frames) };
  }

  isBeingRead(frame: number): boolean {
    return this.pending.read[frame] > 0;
  }

  isBeingWritten(frame: number): boolean {
    return this.pending.write[frame] > 0;
  }

  filledAt(frame: number): number {
    return this.fillTimes[frame];
  }

  filled(frame: number): void {
    if (this.fillTimes[frame] === 0 && frame < this.options.frames) this.framesUsed++;
    else if (this.fillTimes[frame] === 0) this.tableFramesUsed++;
    this.fillTimes[frame] = this.clock.instructions + 1;
  }

  submitted({ direction, block, frames }: DiskRequest): void {
    const written = block < this.options.swapBlocks ? this.slotsWritten : this.fileBlocksWritten;
    for (let index = 0; index < frames.length; index++) {
      this.pending[direction][frames[index]]++;
      if (direction === 'write') written.add(block + index);
    }
  }

  ended({ direction, frames }: DiskRequest, failed: boolean): void {
    for (const frame of frames) this.pending[direction][frame]--;
    if (failed) this.diskErrors++;
  }
}
