// The core map says which page is in each frame, and moves frames on and off the free list as pages come and go.

import type { Frame } from '../../machine/hardware.ts';
import type { Announce } from '../events.ts';
import { panic } from '../panic.ts';
import { WaitQueue } from '../process/wait-queue.ts';
import type { FreeList } from './free-list.ts';
import type { Page } from './page.ts';

export class CoreMap {
  private readonly occupants: (Page | undefined)[];
  /** Evicted pages that are still being written. Their frames will soon be free. */
  leaving = 0;
  /** Woken by anything that may let a frame be found: a frame freed, a transfer ended, a pin dropped. */
  readonly changed = new WaitQueue('a free frame', 'paging');

  constructor(
    readonly frames: number,
    private readonly freeList: FreeList,
    private readonly announce: Announce,
  ) {
    this.occupants = new Array(frames).fill(undefined);
  }

  get free(): number {
    return this.freeList.count;
  }

  occupant(frame: Frame): Page | undefined {
    return this.occupants[frame];
  }

  pageIn(frame: Frame): Page {
    return this.occupants[frame] ?? panic(`frame ${frame} should hold a page, but is empty`, frame);
  }

  /** Gives an absent page a free frame, in the page's own cache colour if there is one. The caller fills it. */
  assignFrame(page: Page): Frame {
    const frame = this.freeList.take(page.index);
    const former = this.occupants[frame];
    if (former) {
      former.frame = undefined;
      former.state = 'absent';
    }
    this.occupants[frame] = page;
    page.frame = frame;
    page.state = 'arriving';
    const wrongColour = (frame - page.index) % this.freeList.colours !== 0;
    this.announce({ type: 'frame-assigned', page: page.id, frame, wrongColour });
    return frame;
  }

  beginLeaving(page: Page): void {
    page.state = 'leaving';
    this.leaving++;
  }

  /** The page is clean now. Its frame joins the free list, contents and all. */
  finishLeaving(page: Page): void {
    this.leaving--;
    page.state = 'reclaimable';
    this.freeList.addLast(page.heldFrame);
    this.announce({ type: 'frame-freed', frame: page.heldFrame, page: page.id });
    this.changed.wakeAll();
  }

  /** Undoes the eviction of a page that is leaving or reclaimable. */
  reclaim(page: Page): void {
    if (page.state === 'leaving') this.leaving--;
    else this.freeList.remove(page.heldFrame);
    page.state = 'resident';
    this.announce({ type: 'reclaim', page: page.id, frame: page.heldFrame });
    this.changed.wakeAll();
  }

  /** Nobody owns the page any more. A frame that was already on the free list stays there. */
  retire(page: Page): void {
    if (page.state === 'leaving') this.leaving--;
    if (page.state === 'reclaimable') this.vacate(page);
    page.state = 'freed';
  }

  /** Frees a frame whose contents are of no use to anyone. */
  freeFrame(page: Page): void {
    const frame = this.vacate(page);
    this.freeList.addFirst(frame);
    this.announce({ type: 'frame-freed', frame, page: undefined });
    this.changed.wakeAll();
  }

  private vacate(page: Page): Frame {
    const frame = page.heldFrame;
    this.occupants[frame] = page.frame = undefined;
    return frame;
  }
}
