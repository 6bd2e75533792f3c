// The frames of a simulated memory, with their use and dirty bits, and the answers that a policy gets about them.

import type { PolicyContext } from '../../../kernel/replacement/policy.ts';
import type { Frame } from '../../../machine/hardware.ts';

export const [USED, DIRTY, INVALID] = [1, 2, 4];
export const EMPTY = -1;

export interface FrameContents {
  readonly page: number;
  readonly used: boolean;
  readonly dirty: boolean;
}

export class FrameTable {
  // By frame. They grow as frames come into use.
  readonly pageIn: number[] = [];
  readonly bits: number[] = [];
  readonly nextUses: number[] = [];
  /** The process that brought the page in. */
  readonly owners: number[] = [];
  /** By owner: the dirty pages that were evicted or cleaned. */
  readonly writes: number[] = [];
  /** Whether the policy has looked at use bits, so that they are worth showing. */
  needsUseBits = false;

  holds(frame: Frame): boolean {
    return typeof frame === 'number' && this.pageIn[frame] >= 0;
  }

  contents(frame: number): FrameContents | undefined {
    const [page = EMPTY, bits] = [this.pageIn[frame], this.bits[frame]];
    return page === EMPTY ? undefined : { page, used: (bits & USED) !== 0, dirty: (bits & DIRTY) !== 0 };
  }

  clean(frame: Frame): void {
    if ((this.bitsOf(frame) & DIRTY) === 0) return;
    const owner = this.owners[frame];
    this.writes[owner] = (this.writes[owner] ?? 0) + 1;
    this.bits[frame] &= ~DIRTY;
  }

  contextFor(knowsFuture: boolean): Omit<PolicyContext, 'capacity' | 'random' | 'explain'> {
    const { bits } = this;
    return {
      // A trace pins nothing, so this only checks the frame.
      isEvictable: (frame) => this.bitsOf(frame) >= 0,
      isUsed: (frame) => {
        this.needsUseBits = true;
        return (this.bitsOf(frame) & USED) !== 0;
      },
      setUsed: (frame, used) => {
        this.needsUseBits = true;
        bits[frame] = used ? this.bitsOf(frame) | USED : this.bitsOf(frame) & ~USED;
      },
      isDirty: (frame) => (this.bitsOf(frame) & DIRTY) !== 0,
      clean: (frame) => this.clean(frame),
      invalidate: (frame) => {
        bits[frame] = this.bitsOf(frame) | INVALID;
      },
      nextUse: (frame) => {
        this.bitsOf(frame);
        if (!knowsFuture) throw new RangeError('it asked for nextUse without declaring needsFuture');
        return this.nextUses[frame] || Infinity;
      },
    };
  }

  private bitsOf(frame: Frame): number {
    if (this.holds(frame)) return this.bits[frame];
    throw new RangeError(`it asked about frame ${frame}, which is not one of its frames`);
  }
}
