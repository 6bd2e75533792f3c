// Random: any page is as likely to go as any other. It keeps no history, so no pattern is its worst case.

import type { Frame } from '../../machine/hardware.ts';
import type { PolicyContext, ReplacementPolicy } from './policy.ts';

export class Random implements ReplacementPolicy {
  private readonly frames: Frame[] = [];
  private readonly places = new Map<Frame, number>();

  constructor(private readonly context: PolicyContext) {}

  admit(frame: Frame): void {
    this.places.set(frame, this.frames.length);
    this.frames.push(frame);
  }

  evict(): Frame | undefined {
    const refused: Frame[] = [];
    let victim: Frame | undefined;
    while (victim === undefined && this.frames.length > 0) {
      const frame = this.frames[this.context.random(this.frames.length)];
      if (this.context.isEvictable(frame)) victim = frame;
      else refused.push(frame);
      this.remove(frame);
    }
    for (const frame of refused) this.admit(frame);
    this.context.explain?.('it was drawn at random');
    return victim;
  }

  /** The last frame of the array fills the gap. */
  remove(frame: Frame): void {
    const place = this.places.get(frame)!;
    const last = this.frames.at(-1)!;
    this.frames[place] = last;
    this.places.set(last, place);
    this.frames.pop();
    this.places.delete(frame);
  }
}
