// Decides where pages go on the disk: anonymous pages in swap slots, and pages of files in the file area. A page gets a
// block when it is first written back. It keeps the block, so a clean page can be evicted with no write. Nothing here
// sleeps, or reads or writes the disk.

import type { Disk, DiskBlock, Frame } from '../../machine/hardware.ts';
import type { Announce } from '../events.ts';
import { BlockPool } from './block-pool.ts';
import type { CoreMap } from './core-map.ts';
import { pagesFor } from './layout.ts';
import type { MemoryObject } from './memory-object.ts';
import type { Page } from './page.ts';

export class BackingStore {
  readonly swap: BlockPool;
  readonly file: BlockPool;

  constructor(disk: Disk, announce: Announce) {
    this.swap = new BlockPool('swap', 0 as DiskBlock, disk.swapBlocks, announce);
    this.file = new BlockPool('file', disk.swapBlocks as DiskBlock, disk.fileBlocks, announce);
  }

  /** Returns the area that the block is in. */
  poolOf(block: DiskBlock): BlockPool {
    return this.swap.contains(block) ? this.swap : this.file;
  }

  /**
   * Records that `block` holds the page's contents, and counts the page among its sharers. The page must have no block
   * yet.
   */
  shareBlock(page: Page, block: DiskBlock): void {
    this.poolOf(block).retain(block);
    page.block = block;
  }

  /** Records that the file lies on the disk from `firstBlock` on. No page is read until it is wanted. */
  placeFile(file: MemoryObject, firstBlock: DiskBlock): void {
    for (let index = 0; index < pagesFor(file.size); index++) {
      this.shareBlock(file.pageAt(index)!, (firstBlock + index) as DiskBlock);
    }
  }

  /** Makes the page give up its block, if it has one. The block is free once no page shares it. */
  releaseBlock(page: Page): void {
    if (page.block !== undefined) this.poolOf(page.block).release(page.block);
    page.block = undefined;
  }

  /** Whether the page has a block that it may overwrite, or can get one. */
  hasRoomFor(page: Page): boolean {
    return this[page.area].free > 0 || this.hasOwnBlock(page);
  }

  /** Gives the page a block that no other page shares, so that it can be written. `hasRoomFor` must be true. */
  prepareWrite(page: Page): void {
    if (!this.hasOwnBlock(page)) this.moveToNewBlock(page);
  }

  /** Gives the pages neighbouring blocks of their own, for one write. Returns false if there are no such blocks. */
  prepareClusteredWrite(pages: readonly Page[]): boolean {
    if (pages.every((page, index) => this.hasOwnBlock(page) && page.block === pages[0].block! + index)) return true;
    if (!this[pages[0].area].seekRun(pages.length)) return false;
    for (const page of pages) this.moveToNewBlock(page);
    return true;
  }

  /**
   * Frees the swap slots of resident pages, and marks those pages dirty. A resident page keeps its slot only to save a
   * write. When swap is full, a page that must be evicted needs the slot more.
   */
  takeSlotsFromResidentPages(coreMap: CoreMap): void {
    const { swap } = this;
    for (let frame = 0 as Frame; swap.inUse > 0 && frame < coreMap.frames; frame++) {
      const page = coreMap.occupant(frame);
      if (page?.state !== 'resident' || page.inTransit || page.block === undefined) continue;
      if (!swap.contains(page.block) || swap.sharersOf(page.block) > 1) continue;
      this.releaseBlock(page);
      page.dirty = true;
    }
  }

  private moveToNewBlock(page: Page): void {
    this.releaseBlock(page);
    page.block = this[page.area].allocate();
  }

  private hasOwnBlock({ area, block }: Page): boolean {
    return block !== undefined && this[area].contains(block) && this[area].sharersOf(block) === 1;
  }
}
