// A replacement policy of your own. `--policy own` chooses it, and policy.ts says what it may ask of the kernel.

import type { Frame } from '../../machine/hardware.ts';
import type { PageId, PolicyContext, ReplacementPolicy } from './policy.ts';

export class OwnPolicy implements ReplacementPolicy {
  constructor(private readonly context: PolicyContext) {}

  admit(frame: Frame, page: PageId): void {
    // TODO: Start to track the frame. The page's id stays the same when it leaves and comes back.
    throw new Error(`OwnPolicy.admit is not written yet (page ${page}, frame ${frame})`);
  }

  evict(): Frame | undefined {
    // TODO: Choose a frame for which this.context.isEvictable holds, and stop tracking it.
    throw new Error('OwnPolicy.evict is not written yet');
  }

  remove(frame: Frame): void {
    // TODO: Stop tracking the frame.
    throw new Error(`OwnPolicy.remove is not written yet (frame ${frame})`);
  }
}
