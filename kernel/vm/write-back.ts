// Writes dirty pages to the disk. A page may stay mapped, and even be written to, while its write is under way.

import { SystemError } from '../errno.ts';
import type { Announce } from '../events.ts';
import type { Scheduler } from '../process/scheduler.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { BackingStore } from './backing-store.ts';
import { clusterAround } from './clustering.ts';
import type { Page } from './page.ts';
import type { ReverseMap } from './reverse-map.ts';
import { endOfTransfer, type Transit } from './transit.ts';

/** After this many failed writes in a row, the disk counts as broken and dirty pages stay in memory. */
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

  /** Whether the disk still works and has a block for the page. */
  canWrite(page: Page): boolean {
    return this.failuresInARow < FAILURE_LIMIT && this.backingStore.hasRoomFor(page);
  }

  /** A resident page can be evicted unless it is pinned, or is dirty and cannot be written. */
  isEvictable(page: Page): boolean {
    return page.state === 'resident' && page.pins === 0 && (this.canWrite(page) || !this.reverseMap.isDirty(page));
  }

  /** Starts to write a resident page, if it is dirty and can be written. The page stays in memory. */
  clean(page: Page): void {
    if (this.awaitsWriting(page) && this.canWrite(page)) this.start(page);
  }

  /** Starts to write a dirty page that `canWrite` allows, and that is not in transit. It never sleeps. */
  start(page: Page): void {
    let cluster = clusterAround(page, this.clusterSize, (neighbour) => this.awaitsWriting(neighbour));
    if (cluster.length === 1 || !this.backingStore.prepareClusteredWrite(cluster)) {
      cluster = [page];
      this.backingStore.prepareWrite(page);
    }
    for (const member of cluster) {
      // Mark it clean now, not when the write ends. A store during the write must make the page dirty again.
      this.reverseMap.markClean(member);
      const { id, heldFrame: frame, area } = member;
      this.announce({ type: 'write-back', page: id, frame, area, block: member.block!, clustered: member !== page });
    }
    this.transit.start('write', cluster, this.scheduler.currentPid, this.writeEnded);
  }

  /** Sleeps until the present contents of the pages are on the disk. Throws EIO if a write fails. */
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

  private awaitsWriting(page: Page): boolean {
    return page.state === 'resident' && !page.inTransit && this.reverseMap.isDirty(page);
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
