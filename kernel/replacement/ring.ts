// The face of a clock. A circle is a queue whose front is at the hand, so a new frame goes in just behind the hand.

import type { Frame } from '../../machine/hardware.ts';
import { Queue } from './queue.ts';

export class Ring extends Queue<Frame> {
  get hand(): Frame | undefined {
    return this.oldest;
  }

  /** Moves the hand on until `takes` accepts a frame, which leaves the ring. Gives up after `laps` full turns. */
  sweep(laps: number, takes: (frame: Frame) => boolean): Frame | undefined {
    for (let steps = laps * this.size; steps > 0; steps--) {
      const frame = this.hand!;
      if (takes(frame)) return this.takeOldest();
      this.push(frame);
    }
    return undefined;
  }
}
