// Makes and frees pages. A page is made for one owner, and fork adds more. The page is freed, with its frame and its
// block, when the last owner releases it. Nothing here sleeps.

import type { Announce, Area } from '../events.ts';
import { panic } from '../panic.ts';
import type { PageId } from '../replacement/policy.ts';
import type { BackingStore } from './backing-store.ts';
import type { CoreMap } from './core-map.ts';
import { Page } from './page.ts';
import type { ReverseMap } from './reverse-map.ts';

export class PageStore {
  private nextId = 0;

  constructor(
    private readonly coreMap: CoreMap,
    private readonly reverseMap: ReverseMap,
    private readonly backingStore: BackingStore,
    private readonly announce: Announce,
  ) {}

  /** Makes a page of zeros with one owner. The page takes no frame and no block until it needs one. */
  create(area: Area, siblings: ReadonlyMap<number, Page>, index: number): Page {
    return new Page(this.nextId++ as PageId, area, siblings, index);
  }

  /** Adds an owner to the page. */
  share(page: Page): void {
    page.owners++;
  }

  /** Removes an owner. If that was the last owner, the page is unmapped everywhere and freed. */
  release(page: Page): void {
    if (page.owners === 0) panic(`page ${page.id} is released by more owners than it had`);
    if (--page.owners > 0) return;

    if (page.frame !== undefined) this.reverseMap.unmapAll(page);
    page.residentSet?.remove(page);
    this.coreMap.retire(page);
    this.announce({ type: 'page-freed', page: page.id });
    if (!page.inTransit) this.freeStorage(page);
  }

  /** Gives back the frame and the block of a freed page. The page must not be in transit. */
  freeStorage(page: Page): void {
    if (page.frame !== undefined) this.coreMap.freeFrame(page);
    this.backingStore.releaseBlock(page);
  }
}
