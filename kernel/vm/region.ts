// A region is a range of pages with the same rights and the same source. A region says what may be at an address. The
// page table says only what is in memory now.

import type { Access, PageNumber } from '../../machine/hardware.ts';
import type { MemoryObject } from './interface.ts';
import type { PageRange } from './layout.ts';

export const Protection = { NONE: 0, READ: 1, WRITE: 2, EXECUTE: 4 } as const;

/** `Source` is the class that virtual memory uses for its objects. */
export interface Region<Source extends MemoryObject = MemoryObject> extends PageRange {
  readonly name: 'code' | 'read-only data' | 'data' | 'heap' | 'stack' | 'mapping';
  readonly protection: number;
  /** This is false for a shared mapping of a file that was opened read-only. mprotect may not make that writable. */
  readonly mayWrite: boolean;
  /** Writes to a shared region go to its object. A private region copies a page when it first writes to it. */
  readonly shared: boolean;
  /** The file or shared memory behind the region. Without one, pages start as zeros. */
  readonly object: Source | undefined;
  /** The page number at which the object's first page would lie. Splitting the region does not change it. */
  readonly origin: number;
  readonly advice: 'normal' | 'random' | 'sequential';
  readonly locked: boolean;
  /** madvise sets these two. The rest of the kernel acts on them after a fork. */
  readonly leftOutOfFork?: boolean;
  readonly wipedByFork?: boolean;
}

type Essentials = Pick<Region, 'name' | 'protection'>;

export function makeRegion<Source extends MemoryObject>(
  { start, end }: PageRange,
  fields: Essentials & Partial<Region<Source>>,
): Region<Source> {
  const { name, protection, mayWrite = true, shared = false, object, origin = 0 } = fields;
  return { start, end, name, protection, mayWrite, shared, object, origin, advice: 'normal', locked: false };
}

export const sizeOf = ({ start, end }: PageRange): number => end - start;

export const totalSize = (ranges: readonly PageRange[]): number =>
  ranges.reduce((sum, range) => sum + sizeOf(range), 0);

/** Whether Linux counts the region as part of a process's data. */
export const isData = ({ name, shared, protection }: Region): boolean =>
  name !== 'stack' && !shared && (protection & Protection.WRITE) !== 0;

export const indexInObject = (region: Region, page: PageNumber): number => page - region.origin;

/** Whether the region allows the access. As on most hardware, any right includes the right to read. */
export function allows({ protection }: Region, access: Access): boolean {
  if (access === 'load') return protection !== Protection.NONE;
  return (protection & (access === 'store' ? Protection.WRITE : Protection.EXECUTE)) !== 0;
}

const TRAITS = ['name', 'protection', 'mayWrite', 'shared', 'object', 'origin', 'advice', 'locked'] as const;

/** Whether two regions are neighbours and agree in everything but their range. */
export const canMerge = (lower: Region, upper: Region): boolean =>
  lower.end === upper.start &&
  TRAITS.every((trait) => lower[trait] === upper[trait]) &&
  !lower.leftOutOfFork === !upper.leftOutOfFork &&
  !lower.wipedByFork === !upper.wipedByFork;
