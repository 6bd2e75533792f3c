// The regions that a process has asked for, in order of address, and what they add up to.

import { ENTRIES_PER_TABLE } from '../../../machine/hardware.ts';
import type { Span } from './contents.ts';
import type { FileModel } from './file.ts';

export const Right = { READ: 1, WRITE: 2, EXECUTE: 4, ALL: 7 } as const;

export interface Pages {
  readonly start: number;
  readonly end: number;
}

export interface Area extends Pages {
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

export class Areas {
  /** The pages of all areas but the stack, and of those that are locked. */
  pages = 0;
  lockedPages = 0;
  /** How many pages of each object are mapped. */
  readonly objects = new Map<FileModel, number>();
  /** The leaf tables that the areas have ever needed, as a kernel may keep one that is empty. */
  readonly leafTables = new Set<number>();
  readonly all: Area[] = [];

  at(page: number): Area | undefined {
    const area = this.all[this.firstEndingAbove(page)];
    return area && area.start <= page ? area : undefined;
  }

  /** The areas in the range, clipped to it. */
  within({ start, end }: Pages): Area[] {
    const pieces: Area[] = [];
    for (let index = this.firstEndingAbove(start); start < end && this.all[index]?.start < end; index++) {
      const area = this.all[index];
      pieces.push({ ...area, start: Math.max(start, area.start), end: Math.min(end, area.end) });
    }
    return pieces;
  }

  /** In place of whatever was there. */
  put(area: Area): void {
    if (area.start >= area.end) return;
    this.cut(area);
    this.all.splice(this.firstEndingAbove(area.start), 0, area);
    this.count(area, 1);
    for (let page = area.start - (area.start % ENTRIES_PER_TABLE); page < area.end; page += ENTRIES_PER_TABLE)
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

  change(range: Pages, traits: (area: Area) => Partial<Area>): void {
    for (const piece of this.within(range)) this.put({ ...piece, ...traits(piece) });
  }

  private count({ start, end, kind, object, isLocked }: Area, sign: number): void {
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
