// A region is a range of pages with the same rights and the same source. It says what may be there; the page table
// says only what is in memory just now.

import type { Access, PageNumber } from '../../machine/hardware.ts';
import type { MemoryObject } from './interface.ts';
import type { PageRange } from './layout.ts';

export const Protection = { NONE: 0, READ: 1, WRITE: 2, EXECUTE: 4 } as const;

/** `Source` is the class that virtual memory uses for its objects. */
export interface Region<Source extends MemoryObject = MemoryObject> extends PageRange {
  readonly name: 'code' | 'read-only data' | 'data' | 'heap' | 'stack' | 'mapping';
  readonly protection: number;
  /** False for a shared mapping of a file that was opened read-only: mprotect may not make it writable. */
  readonly mayWrite: boolean;
  /** Writes to a shared region go to its object. A private region copies a page when it first writes to it. */
  readonly shared: boolean;
  /** The file or shared memory behind the region. Without one, pages start as zeros. */
  readonly object: Source | undefined;
  /** The page number at which the object's first page would lie. Splitting the region does not change it. */
  readonly origin: number;
  readonly advice: 'normal' | 'random' | 'sequential';
  readonly locked: boolean;
  /** What madvise has asked for. The rest of the kernel sees to it, after a fork. */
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

/** What Linux counts as a process's data. */
export const isData = ({ name, shared, protection }: Region): boolean =>
  name !== 'stack' && !shared && (protection & Protection.WRITE) !== 0;

export const indexInObject = (region: Region, page: PageNumber): number => page - region.origin;

/** As on most hardware, any right at all brings the right to read. */
export function allows({ protection }: Region, access: Access): boolean {
  if (access === 'load') return protection !== Protection.NONE;
  return (protection & (access === 'store' ? Protection.WRITE : Protection.EXECUTE)) !== 0;
}

const TRAITS = ['name', 'protection', 'mayWrite', 'shared', 'object', 'origin', 'advice', 'locked'] as const;

export const canMerge = (lower: Region, upper: Region): boolean =>
  lower.end === upper.start &&
  TRAITS.every((trait) => lower[trait] === upper[trait]) &&
  !lower.leftOutOfFork === !upper.leftOutOfFork &&
  !lower.wipedByFork === !upper.wipedByFork;
