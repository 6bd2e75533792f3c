// Moves pages between frames and the disk. Any number of tasks can wait for one transfer.

import type { DiskDriver, Transfer } from '../devices/disk-driver.ts';
import { panic } from '../panic.ts';
import type { Pid } from '../process/process.ts';
import { WaitQueue } from '../process/wait-queue.ts';
import type { CoreMap } from './core-map.ts';
import type { Page } from './page.ts';
import type { PageStore } from './page-store.ts';

/** Returns the queue that is woken when the page's present transfer ends. */
export const endOfTransfer = (page: Page): WaitQueue => (page.transferEnded ??= new WaitQueue('the disk', 'paging'));

export class Transit {
  constructor(
    private readonly disk: DiskDriver,
    private readonly pages: PageStore,
    private readonly coreMap: CoreMap,
  ) {}

  get isBusy(): boolean {
    return this.disk.isBusy;
  }

  /**
   * Starts one disk request, and never sleeps. The pages must have frames and neighbouring blocks. The disk's interrupt
   * calls `ended` for each page, so the transfer is completed even if the process that wanted it has been killed.
   */
  start(
    direction: Transfer['direction'],
    pages: readonly Page[],
    pid: Pid,
    ended: (page: Page, failed: boolean) => void,
  ): void {
    const block = pages[0].block ?? panic(`page ${pages[0].id} has no block to ${direction}`);
    for (const page of pages) {
      if (page.inTransit) panic(`page ${page.id} in frame ${page.frame} is in transit twice`, page.frame);
      page.inTransit = true;
    }
    const done = (failed: boolean): void => {
      for (const page of pages) {
        page.inTransit = false;
        ended(page, failed);
        if (page.state === 'freed') this.pages.freeStorage(page);
        page.transferEnded?.wakeAll();
        page.transferEnded = undefined;
      }
      this.coreMap.changed.wakeAll();
    };
    this.disk.start({ direction, block, frames: pages.map((page) => page.heldFrame), pid, done });
  }
}
