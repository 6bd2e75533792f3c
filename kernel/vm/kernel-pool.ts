// The pool of frames that hold page tables. They are separate from the frames for user pages, and are never evicted.

import type { Frame, PhysicalMemory } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import { panic } from '../panic.ts';

export class KernelPool {
  private readonly taken = new Set<Frame>();
  private readonly returned: Frame[] = [];

  constructor(
    private readonly memory: PhysicalMemory,
    private readonly failsOnPurpose: () => boolean,
  ) {}

  get inUse(): number {
    return this.taken.size;
  }

  /** Returns a frame full of zeros. Throws ENOMEM if the pool is empty. It never sleeps. */
  allocate(): Frame {
    if (this.inUse === this.memory.kernelFrames || this.failsOnPurpose()) {
      throw new SystemError('ENOMEM', 'the kernel has no frame left for a page table');
    }
    const frame = this.returned.pop() ?? ((this.memory.userFrames + this.inUse) as Frame);
    this.taken.add(frame);
    this.memory.zero(frame);
    return frame;
  }

  /** Gives back a frame that `allocate` returned. */
  free(frame: Frame): void {
    if (!this.taken.delete(frame))
      panic(`the page table in frame ${frame} is freed twice, or was never allocated`, frame);
    this.returned.push(frame);
  }
}
