// What the corners of Linux's calls ask of virtual memory. A design may leave all of it out. Then fsync does nothing,
// MADV_FREE frees at once, mremap can shrink and grow but not move, and the other kinds of advice are refused.

import type { PageNumber } from '../machine/hardware.ts';
import type { Sleeps } from './process/wait-queue.ts';
import type { AddressSpace, MemoryObject, PageRange, Region } from './vm/interface.ts';

export type ForkAdvice = Partial<Pick<Region, 'leftOutOfFork' | 'wipedByFork'>>;

export interface MemoryCorners {
  /** fsync: returns when what the file holds now is on the disk, or fails with EIO. */
  syncObject(object: MemoryObject): Sleeps;
  /** mremap: the pages of `from` go to a like region, still empty, that starts at `to`. `from` is removed next. */
  move(space: AddressSpace, from: PageRange, to: PageNumber): void;
  /** MADV_FREE, on private anonymous memory: until it is next written, each page may turn to zeros at any time. */
  freeLazily(space: AddressSpace, range: PageRange): void;
  /** MADV_REMOVE: the pages from index `first` to just below `end` become zeros, for all who map them. */
  punchHole(object: MemoryObject, first: number, end: number): void;
  /** MADV_DONTFORK and its kin: only notes the advice in the regions. */
  markForFork(space: AddressSpace, range: PageRange, advice: ForkAdvice): void;
}
