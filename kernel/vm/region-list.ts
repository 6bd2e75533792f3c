// The regions of an address space, in order of address. A change to part of a region splits the region. Neighbouring
// regions that agree in everything are merged.

import type { PageNumber } from '../../machine/hardware.ts';
import type { MemoryObject } from './interface.ts';
import { type PageRange, pageRange } from './layout.ts';
import { canMerge, type Region, sizeOf, totalSize } from './region.ts';

export class RegionList<Source extends MemoryObject = MemoryObject> {
  private readonly regions: Region<Source>[] = [];
  /** The total size of the regions in pages, and the largest that it has been. */
  pages = 0;
  peakPages = 0;

  get all(): readonly Region<Source>[] {
    return this.regions;
  }

  /** Returns the region that contains `page`, if there is one. */
  at(page: PageNumber): Region<Source> | undefined {
    const region = this.atOrAbove(page);
    return region && region.start <= page ? region : undefined;
  }

  /** Returns the region that contains `page`, or else the next region above it. */
  atOrAbove(page: PageNumber): Region<Source> | undefined {
    return this.regions[this.indexAtOrAbove(page)];
  }

  /** Returns the parts of the regions that lie in the range. */
  within({ start, end }: PageRange): Region<Source>[] {
    const pieces: Region<Source>[] = [];
    if (start >= end) return pieces;
    for (let index = this.indexAtOrAbove(start); this.regions[index]?.start < end; index++) {
      const region = this.regions[index];
      pieces.push({ ...region, ...pageRange(Math.max(start, region.start), Math.min(end, region.end)) });
    }
    return pieces;
  }

  /** Whether no page of the range is in a region. */
  isFree(range: PageRange): boolean {
    return this.within(range).length === 0;
  }

  /** Whether every page of the range is in a region. */
  covers(range: PageRange): boolean {
    return totalSize(this.within(range)) === sizeOf(range);
  }

  /** Returns the start of the highest free range of `size` pages inside `bounds`, if there is one. */
  findGap(size: number, bounds: PageRange): PageNumber | undefined {
    let end: number = bounds.end;
    for (let index = this.regions.length - 1; index >= 0 && this.regions[index].end > end - size; index--) {
      end = Math.min(end, this.regions[index].start);
    }
    return end - size >= bounds.start ? ((end - size) as PageNumber) : undefined;
  }

  /** Adds a region, whose range must be free. */
  insert(region: Region<Source>): void {
    const index = this.indexAtOrAbove(region.start);
    this.regions.splice(index, 0, region);
    this.peakPages = Math.max(this.peakPages, (this.pages += sizeOf(region)));
    this.mergeWithNext(index);
    this.mergeWithNext(index - 1);
  }

  /** Cuts the range out, and returns the pieces that were in it. */
  remove({ start, end }: PageRange): Region<Source>[] {
    if (start >= end) return [];
    const first = this.splitAt(start);
    const pieces = this.regions.splice(first, this.splitAt(end) - first);
    for (const piece of pieces) this.pages -= sizeOf(piece);
    return pieces;
  }

  /** Makes sure that no region straddles `page`, and returns the index of the first region from there up. */
  private splitAt(page: PageNumber): number {
    const index = this.indexAtOrAbove(page);
    const region = this.regions[index];
    if (!region || region.start >= page) return index;
    this.regions.splice(index, 1, { ...region, end: page }, { ...region, start: page });
    return index + 1;
  }

  private mergeWithNext(index: number): void {
    const [lower, upper] = [this.regions[index], this.regions[index + 1]];
    if (lower && upper && canMerge(lower, upper)) this.regions.splice(index, 2, { ...lower, end: upper.end });
  }

  /** Finds the first region that ends above `page`, by binary search. */
  private indexAtOrAbove(page: PageNumber): number {
    let low = 0;
    let high = this.regions.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.regions[middle].end <= page) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
