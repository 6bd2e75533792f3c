// Writes dirty pages to the disk. A page may stay mapped, and even be written to, while its write is under way.

import { SystemError } from '../errno.ts';
import type { Announce } from '../events.ts';
import type { Scheduler } from '../process/scheduler.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { BackingStore } from './backing-store.ts';
import type { Page } from './page.ts';
import type { ReverseMap } from './reverse-map.ts';
import { endOfTransfer, type Transit } from './transit.ts';

/** After this many failures in a row the disk counts as broken, and dirty pages stay where they are. */
const FAILURE_LIMIT = 1000;

export class WriteBack {
  private failuresInARow = 0;
  private readonly failedWrites = new WeakMap<Page, number>();

  constructor(
    private readonly clusterSize: number,
    private readonly reverseMap: ReverseMap,
    private readonly backingStore: BackingStore,
    private readonly transit: Transit,
    private readonly scheduler: Scheduler,
    private readonly onLeavingPageWritten: (page: Page) => void,
    private readonly announce: Announce,
  ) {}

  canWrite(page: Page): boolean {
    return this.failuresInARow < FAILURE_LIMIT && this.backingStore.hasRoomFor(page);
  }

  /** A page can go unless it is pinned, still on its way in, or dirty with nowhere to be written. */
  isEvictable(page: Page): boolean {
    return page.state === 'resident' && page.pins === 0 && (this.canWrite(page) || !this.reverseMap.isDirty(page));
  }

  /** Starts to write a resident page, if it needs that and it can be done. */
  clean(page: Page): void {
    if (this.awaitsWriting(page) && this.canWrite(page)) this.start(page);
  }

  /** Starts to write a dirty page, together with its dirty neighbours if clustering is on. */
  start(page: Page): void {
    let cluster = this.clusterAround(page);
    if (cluster.length === 1 || !this.backingStore.prepareClusteredWrite(cluster)) {
      cluster = [page];
      this.backingStore.prepareWrite(page);
    }
    for (const member of cluster) {
      // Clean from now, not from the end of the write: a store in between must make the page dirty again.
      this.reverseMap.markClean(member);
      const { id, heldFrame: frame, area } = member;
      this.announce({ type: 'write-back', page: id, frame, area, block: member.block!, clustered: member !== page });
    }
    this.transit.start('write', cluster, this.scheduler.currentPid, this.writeEnded);
  }

  /** Returns when what the pages hold now is on the disk, or fails with EIO. */
  *synchronise(pages: readonly Page[]): Sleeps {
    const countFailures = (): number => pages.reduce((sum, page) => sum + (this.failedWrites.get(page) ?? 0), 0);
    const failuresBefore = countFailures();
    for (const page of pages) {
      while (page.inTransit) yield endOfTransfer(page).sleep();
      if (!this.awaitsWriting(page)) continue;
      if (!this.canWrite(page)) throw new SystemError('EIO');
      this.start(page);
      yield endOfTransfer(page).sleep();
    }
    if (countFailures() > failuresBefore) throw new SystemError('EIO');
  }

  private awaitsWriting(page: Page | undefined): page is Page {
    return page?.state === 'resident' && !page.inTransit && this.reverseMap.isDirty(page);
  }

  /** Neighbours in the address space become neighbours on the disk, so that they can also be read back together. */
  private clusterAround(page: Page): Page[] {
    const cluster = [page];
    for (const step of [1, -1]) {
      for (let index = page.index + step; cluster.length < this.clusterSize; index += step) {
        const neighbour = page.siblings.get(index);
        // A page that mremap has moved is no longer at its index.
        if (!this.awaitsWriting(neighbour) || neighbour.pins > 0 || neighbour.index !== index) break;
        if (step > 0) cluster.push(neighbour);
        else cluster.unshift(neighbour);
      }
    }
    return cluster;
  }

  private readonly writeEnded = (page: Page, failed: boolean): void => {
    this.announce({ type: 'write-back-done', page: page.id, frame: page.heldFrame, failed });
    this.failuresInARow = failed ? this.failuresInARow + 1 : 0;
    if (failed) {
      page.dirty = true;
      this.failedWrites.set(page, (this.failedWrites.get(page) ?? 0) + 1);
    }
    if (page.state === 'leaving') this.onLeavingPageWritten(page);
  };
}
