// The frames that hold page tables. They are apart from the frames for user pages, and are never paged out.

import type { Frame, PhysicalMemory } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';

export class KernelPool {
  inUse = 0;
  private readonly returned: Frame[] = [];

  constructor(
    private readonly memory: PhysicalMemory,
    private readonly failsOnPurpose: () => boolean,
  ) {}

  /** A zeroed frame, or ENOMEM. */
  allocate(): Frame {
    if (this.inUse === this.memory.kernelFrames || this.failsOnPurpose()) {
      throw new SystemError('ENOMEM', 'the kernel has no frame left for a page table');
    }
    const frame = this.returned.pop() ?? ((this.memory.userFrames + this.inUse) as Frame);
    this.inUse++;
    this.memory.zero(frame);
    return frame;
  }

  free(frame: Frame): void {
    this.inUse--;
    this.returned.push(frame);
  }
}
