// The regions that a process has asked for, in order of address, and what they add up to.

import { ENTRIES_PER_TABLE } from '../../../machine/hardware.ts';
import type { Span } from './contents.ts';
import type { FileModel } from './file.ts';

export const Right = { READ: 1, WRITE: 2, EXECUTE: 4, ALL: 7 } as const;

export interface Pages {
  readonly start: number;
  readonly end: number;
}

export interface Region extends Pages {
  readonly kind: 'program' | 'heap' | 'stack' | 'mapping';
  readonly rights: number;
  /** A right kernel may allow all of `rights` here, or less, or have no region at all. */
  readonly isUnsure?: boolean;
  readonly isShared?: boolean;
  readonly object?: FileModel;
  /** The page number at which the object's first page would lie. */
  readonly origin?: number;
  /** A private mapping may show its file as it has been at any time since this. */
  readonly madeAt?: number;
  /** The addresses of a program's segment. The rest of its first and last page may be the file's bytes, or zeros. */
  readonly segment?: Span;
  /** Set for a shared mapping of a file that was not opened for writing. */
  readonly mayNotWrite?: boolean;
  readonly isLocked?: boolean;
  readonly isLeftOutOfFork?: boolean;
  readonly isWipedOnFork?: boolean;
}

export class Regions {
  /** The pages of all regions but the stack, and of those that are locked. */
  pages = 0;
  lockedPages = 0;
  /** How many pages of each object are mapped. */
  readonly objects = new Map<FileModel, number>();
  /** The leaf tables that the regions have ever needed, as a kernel may keep one that is empty. */
  readonly leafTables = new Set<number>();
  readonly all: Region[] = [];

  at(page: number): Region | undefined {
    const region = this.all[this.firstEndingAbove(page)];
    return region && region.start <= page ? region : undefined;
  }

  /** The regions in the range, clipped to it. */
  within({ start, end }: Pages): Region[] {
    const pieces: Region[] = [];
    for (let index = this.firstEndingAbove(start); start < end && this.all[index]?.start < end; index++) {
      const region = this.all[index];
      pieces.push({ ...region, start: Math.max(start, region.start), end: Math.min(end, region.end) });
    }
    return pieces;
  }

  /** In place of whatever was there. */
  put(region: Region): void {
    if (region.start >= region.end) return;
    this.cut(region);
    this.all.splice(this.firstEndingAbove(region.start), 0, region);
    this.count(region, 1);
    for (let page = region.start - (region.start % ENTRIES_PER_TABLE); page < region.end; page += ENTRIES_PER_TABLE)
      this.leafTables.add(page / ENTRIES_PER_TABLE);
  }

  cut(range: Pages): void {
    const pieces = this.within(range);
    if (pieces.length === 0) return;
    const index = this.firstEndingAbove(range.start);
    const [lowest, highest] = [this.all[index], this.all[index + pieces.length - 1]];
    const rest = [
      { ...lowest, end: range.start },
      { ...highest, start: range.end },
    ].filter(({ start, end }) => start < end);
    this.all.splice(index, pieces.length, ...rest);
    for (const piece of pieces) this.count(piece, -1);
  }

  change(range: Pages, traits: (region: Region) => Partial<Region>): void {
    for (const piece of this.within(range)) this.put({ ...piece, ...traits(piece) });
  }

  private count({ start, end, kind, object, isLocked }: Region, sign: number): void {
    const pages = sign * (end - start);
    if (kind !== 'stack') this.pages += pages;
    if (isLocked) this.lockedPages += pages;
    if (!object) return;
    const mapped = (this.objects.get(object) ?? 0) + pages;
    if (mapped > 0) this.objects.set(object, mapped);
    else this.objects.delete(object);
  }

  private firstEndingAbove(page: number): number {
    let [low, high] = [0, this.all.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.all[middle].end > page) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
