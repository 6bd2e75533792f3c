// Rebuilds the picture at any step from the patches.

import { applyPatches, enablePatches } from 'immer';
import { EMPTY_PICTURE, type Picture, type ReportStep } from '../data.ts';

const KEEP_EVERY = 64;

enablePatches();

export class History {
  /** The picture before step 0, before step 64, and so on. They share all that has not changed. */
  private readonly kept: Picture[] = [EMPTY_PICTURE];

  /** `steps` may grow. */
  constructor(private readonly steps: readonly ReportStep[]) {}

  at(position: number): Picture {
    const block = Math.floor(position / KEEP_EVERY);
    while (this.kept.length <= block) this.kept.push(this.advance(this.kept.length - 1, this.kept.length * KEEP_EVERY));
    return this.advance(block, position + 1);
  }

  private advance(block: number, end: number): Picture {
    return applyPatches(
      this.kept[block],
      this.steps.slice(block * KEEP_EVERY, end).flatMap((step) => step.patches),
    );
  }
}
