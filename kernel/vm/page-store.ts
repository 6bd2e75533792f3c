// The life of a page: made for one owner, shared by fork, and freed with its frame and block when the last lets go.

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

  /** A page of zeros. It takes no frame and no block until it needs one. */
  create(area: Area, siblings: ReadonlyMap<number, Page>, index: number): Page {
    return new Page(this.nextId++ as PageId, area, siblings, index);
  }

  share(page: Page): void {
    page.owners++;
  }

  release(page: Page): void {
    if (page.owners === 0) panic(`page ${page.id} is released by more owners than it had`);
    if (--page.owners > 0) return;

    if (page.frame !== undefined) this.reverseMap.unmapAll(page);
    page.residentSet?.remove(page);
    this.coreMap.retire(page);
    this.announce({ type: 'page-freed', page: page.id });
    if (!page.inTransit) this.freeStorage(page);
  }

  /** Gives back the frame and block of a freed page, once the disk is not using them. */
  freeStorage(page: Page): void {
    if (page.frame !== undefined) this.coreMap.freeFrame(page);
    this.backingStore.releaseBlock(page);
  }
}
