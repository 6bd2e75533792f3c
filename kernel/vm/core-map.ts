// The core map says which page is in each frame. It moves frames on and off the free list as pages come and go. Nothing
// here sleeps.

import type { Frame } from '../../machine/hardware.ts';
import type { Announce } from '../events.ts';
import { panic } from '../panic.ts';
import { WaitQueue } from '../process/wait-queue.ts';
import type { FreeList } from './free-list.ts';
import type { Page } from './page.ts';

export class CoreMap {
  private readonly occupants: (Page | undefined)[];
  /** The number of evicted pages that are still being written back. Their frames will soon be free. */
  leaving = 0;
  /** This queue is woken when a frame may have become available: one is freed, a transfer ends or a pin is dropped. */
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

  /** Returns the page in the frame, if there is one. A free frame may still hold a reclaimable page. */
  occupant(frame: Frame): Page | undefined {
    return this.occupants[frame];
  }

  /** Returns the page in the frame. Panics if the frame is empty. */
  pageIn(frame: Frame): Page {
    return this.occupants[frame] ?? panic(`frame ${frame} should hold a page, but is empty`, frame);
  }

  /**
   * Gives an absent page a frame, of the page's own cache colour if possible. A frame must be free. An evicted page
   * that was still in the frame becomes absent. The new page is arriving, and the caller must fill the frame.
   */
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

  /** Marks an evicted page as leaving. The page keeps its frame until `finishLeaving`. */
  beginLeaving(page: Page): void {
    page.state = 'leaving';
    this.leaving++;
  }

  /** Puts the frame of a leaving page on the free list, with its contents. The page must be clean. */
  finishLeaving(page: Page): void {
    this.leaving--;
    page.state = 'reclaimable';
    this.freeList.addLast(page.heldFrame);
    this.announce({ type: 'frame-freed', frame: page.heldFrame, page: page.id });
    this.changed.wakeAll();
  }

  /** Undoes the eviction of a leaving or reclaimable page. The caller must add the page to a resident set. */
  reclaim(page: Page): void {
    if (page.state === 'leaving') this.leaving--;
    else this.freeList.remove(page.heldFrame);
    page.state = 'resident';
    this.announce({ type: 'reclaim', page: page.id, frame: page.heldFrame });
    this.changed.wakeAll();
  }

  /** Marks a page as freed, when it has no owner left. A frame that is already on the free list stays there. */
  retire(page: Page): void {
    if (page.state === 'leaving') this.leaving--;
    if (page.state === 'reclaimable') this.vacate(page);
    page.state = 'freed';
  }

  /** Puts the page's frame at the front of the free list. Its contents are lost. */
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
