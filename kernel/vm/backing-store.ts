// Where pages live on the disk: anonymous pages in swap slots, pages of files in the file area.
// A page gets its block when it is first written out, and keeps it, so that while it is clean it can just be dropped.

import type { Disk, DiskBlock } from '../../machine/hardware.ts';
import type { Announce } from '../events.ts';
import { BlockPool } from './block-pool.ts';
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

  poolOf(block: DiskBlock): BlockPool {
    return this.swap.contains(block) ? this.swap : this.file;
  }

  /** Makes `block` the place of the page's contents, whoever else keeps theirs there too. */
  shareBlock(page: Page, block: DiskBlock): void {
    this.poolOf(block).retain(block);
    page.block = block;
  }

  /** Takes note of a file that lies on the disk. None of it is read until it is wanted. */
  placeFile(file: MemoryObject, firstBlock: DiskBlock): void {
    for (let index = 0; index < pagesFor(file.size); index++) {
      this.shareBlock(file.pageAt(index)!, (firstBlock + index) as DiskBlock);
    }
  }

  releaseBlock(page: Page): void {
    if (page.block !== undefined) this.poolOf(page.block).release(page.block);
    page.block = undefined;
  }

  hasRoomFor(page: Page): boolean {
    return this[page.area].free > 0 || this.hasOwnBlock(page);
  }

  /** Gives a page that is about to be written a block that no other page is counting on. */
  prepareWrite(page: Page): void {
    if (!this.hasOwnBlock(page)) this.moveToNewBlock(page);
  }

  /** The same for pages that are written in one request. False if there are no neighbouring blocks for them. */
  prepareClusteredWrite(pages: readonly Page[]): boolean {
    if (pages.every((page, index) => this.hasOwnBlock(page) && page.block === pages[0].block! + index)) return true;
    if (!this[pages[0].area].seekRun(pages.length)) return false;
    for (const page of pages) this.moveToNewBlock(page);
    return true;
  }

  private moveToNewBlock(page: Page): void {
    this.releaseBlock(page);
    page.block = this[page.area].allocate();
  }

  private hasOwnBlock({ area, block }: Page): boolean {
    return block !== undefined && this[area].contains(block) && this[area].sharersOf(block) === 1;
  }
}
