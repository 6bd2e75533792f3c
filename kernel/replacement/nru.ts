// Not recently used: the timer clears every use bit, and the victim is drawn from the lowest class that has a page.

import type { Frame } from '../../machine/hardware.ts';
import type { PolicyContext, ReplacementPolicy } from './policy.ts';

const CLASSES = ['unused and clean', 'unused and dirty', 'used and clean', 'used and dirty'];

export class Nru implements ReplacementPolicy {
  private readonly frames = new Set<Frame>();

  constructor(private readonly context: PolicyContext) {}

  admit(frame: Frame): void {
    this.frames.add(frame);
    this.context.setUsed(frame, true);
  }

  tick(): void {
    for (const frame of this.frames) this.context.setUsed(frame, false);
  }

  evict(): Frame | undefined {
    const { context } = this;
    const classes = CLASSES.map((): Frame[] => []);
    for (const frame of this.frames) {
      classes[(context.isUsed(frame) ? 2 : 0) + (context.isDirty(frame) ? 1 : 0)].push(frame);
    }
    for (const [rank, members] of classes.entries()) {
      while (members.length > 0) {
        const [frame] = members.splice(context.random(members.length), 1);
        if (!context.isEvictable(frame)) continue;
        context.explain?.(`it was drawn from the lowest class there was: ${CLASSES[rank]}`);
        this.remove(frame);
        return frame;
      }
    }
    return undefined;
  }

  remove(frame: Frame): void {
    this.frames.delete(frame);
  }
}
