// Brings a page into memory from wherever it is.

import type { PhysicalMemory } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { Announce, FaultKind } from '../events.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { BackingStore } from './backing-store.ts';
import type { CoreMap } from './core-map.ts';
import type { FrameSupply } from './frame-supply.ts';
import type { Page } from './page.ts';
import { endOfTransfer, type Transit } from './transit.ts';

export class PageIn {
  constructor(
    private readonly supply: FrameSupply,
    private readonly coreMap: CoreMap,
    private readonly backingStore: BackingStore,
    private readonly transit: Transit,
    private readonly memory: PhysicalMemory,
    private readonly announce: Announce,
  ) {}

  /**
   * Makes a pinned page resident, unless it is freed meanwhile, and says where it came from. If that takes a read,
   * the pages `ahead` come along as far as frames allow. A disk error is EIO.
   */
  *bringIn(process: Process, page: Page, ahead: readonly Page[]): Sleeps<FaultKind> {
    if (page.state === 'absent') yield* this.supply.waitForFrame(process, page);

    // Look only now: another process may have brought the page in while we slept.
    let kind: FaultKind = 'resident';
    switch (page.state) {
      case 'absent':
        this.supply.takeFrame(process, page);
        if (page.block === undefined) return this.zeroFill(page);
        kind = this.backingStore.swap.contains(page.block) ? 'swap-in' : 'file-in';
        this.startReads(process, [page, ...this.takeSpareFrames(process, ahead, true)]);
        break;
      case 'arriving':
        kind = 'in-transit';
        break;
      case 'leaving':
      case 'reclaimable':
        yield* this.supply.takeBack(process, page);
        return 'reclaimed';
      case 'resident':
        this.supply.noteUse(process, page);
    }

    while (page.state === 'arriving') yield endOfTransfer(page).sleep();
    if (kind !== 'resident' && page.state === 'absent')
      throw new SystemError('EIO', 'the disk failed to read the page');
    if (page.prefetched) this.announce({ type: 'prefetch-used', page: page.id });
    page.prefetched = false;
    return kind;
  }

  /** Starts to read those of the pages that are on the disk, as far as frames allow, and does not wait. */
  prefetch(process: Process, pages: readonly Page[], { guessing }: { guessing: boolean }): void {
    this.startReads(process, this.takeSpareFrames(process, pages, guessing));
  }

  private zeroFill(page: Page): FaultKind {
    this.memory.zero(page.heldFrame);
    page.state = 'resident';
    this.announce({ type: 'zero-fill', page: page.id, frame: page.heldFrame });
    return 'zero-fill';
  }

  private takeSpareFrames(process: Process, pages: readonly Page[], guessing: boolean): Page[] {
    const housed: Page[] = [];
    for (const page of pages) {
      if (page.state !== 'absent' || page.block === undefined || !this.supply.findSpareFrame(process, page)) continue;
      const frame = this.supply.takeFrame(process, page);
      housed.push(page);
      page.prefetched = guessing;
      if (guessing) this.announce({ type: 'prefetch', page: page.id, frame });
    }
    return housed;
  }

  /** Pages whose blocks are neighbours share one request. */
  private startReads({ pid }: Process, pages: readonly Page[]): void {
    let run: Page[] = [];
    for (const [index, page] of pages.entries()) {
      const block = page.block!;
      const { area } = this.backingStore.poolOf(block);
      this.announce({ type: 'page-in', page: page.id, frame: page.heldFrame, area, block, again: page.wasEvicted });
      run.push(page);
      if (pages[index + 1]?.block === block + 1) continue;
      this.transit.start('read', run, pid, this.readEnded);
      run = [];
    }
  }

  private readonly readEnded = (page: Page, failed: boolean): void => {
    this.announce({ type: 'page-in-done', page: page.id, frame: page.heldFrame, failed });
    if (page.state === 'freed') return;
    page.state = failed ? 'absent' : 'resident';
    if (!failed) return;
    page.prefetched = false;
    page.residentSet?.remove(page);
    this.coreMap.freeFrame(page);
  };
}
