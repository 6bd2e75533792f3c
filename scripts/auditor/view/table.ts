// One address space's page table, as the MMU would read it.

import { frameOf, Pte } from '../../../machine/hardware.ts';
import type { Pages } from '../model/regions.ts';
import type { Contents, Mapping } from '../model/contents.ts';
import type { ProcessModel } from '../model/process.ts';
import type { SpaceModel } from '../model/space.ts';
import type { Violation } from '../rules.ts';

export const ANY_RIGHT = Pte.READ | Pte.WRITE | Pte.EXECUTE;

export const letters = (bits: number): string =>
  [Pte.READ, Pte.WRITE, Pte.EXECUTE].map((bit, index) => (bits & bit ? 'rwx'[index] : '-')).join('');

/** The frame and rights that a word gives user code, or 0. Writable but not readable is reserved. */
export function meaningOf(word: number): number {
  const isLeaf = word & Pte.VALID && word & ANY_RIGHT && (word & (Pte.READ | Pte.WRITE)) !== Pte.WRITE;
  return isLeaf && word & Pte.USER ? word & (~0x3ff | ANY_RIGHT) : 0;
}

/** A valid entry for user code. A megapage counts as one for each of its pages. */
export class Entry implements Mapping {
  readonly frame: number;
  readonly isWritable: boolean;
  /** What the frame was found to hold. Undefined until the entry has been checked. */
  contents: Contents | undefined = undefined;
  /** What was done to the frame since then, as in "the frame was zeroed". */
  refill: string | undefined = undefined;
  /** A rule that the kernel has broken, if the process is alive and runs with this entry again. */
  violation: Violation | undefined = undefined;

  constructor(
    readonly table: Table,
    readonly pageNumber: number,
    readonly bits: number,
  ) {
    this.frame = frameOf(bits);
    this.isWritable = (bits & Pte.WRITE) !== 0;
  }

  get ranAt(): number {
    return this.table.process.ranAt;
  }

  invalidate(): void {
    this.release(true);
    this.table.changed.add(this.pageNumber);
  }

  release(isStillWanted: boolean): void {
    this.contents?.leave(this, isStillWanted);
    this.contents = undefined;
  }
}

export class Table {
  readonly entries = new Map<number, Entry>();
  /** The frames of the leaf tables, by their index in the root. */
  readonly leaves = new Map<number, number>();
  readonly megapages = new Set<number>();
  /** Pages whose entries have changed or been invalidated since the process last ran. */
  readonly changed = new Set<number>();
  /** Those of them whose dirty bit the kernel has cleared. */
  readonly cleaned = new Set<number>();
  /** The address-space id that it last ran under. */
  asid: number | undefined = undefined;

  constructor(
    readonly root: number,
    readonly space: SpaceModel,
    /** The one that last ran in it. */
    public process: ProcessModel,
  ) {}

  /** The entries in the range must be checked again, as what they should hold or allow has changed. */
  invalidate({ start, end }: Pages): void {
    if (end - start < this.entries.size)
      for (let page = start; page < end; page++) this.entries.get(page)?.invalidate();
    else for (const [page, entry] of this.entries) if (page >= start && page < end) entry.invalidate();
  }

  invalidateWriters(): void {
    for (const entry of this.entries.values()) if (entry.isWritable) entry.invalidate();
  }
}
