// The rarer system calls need these methods from virtual memory. A design may leave all of them out. Then fsync does
// nothing, MADV_FREE frees pages at once, mremap cannot move a mapping, and the other kinds of advice here are refused.

import type { PageNumber } from '../machine/hardware.ts';
import type { Sleeps } from './process/wait-queue.ts';
import type { AddressSpace, MemoryObject, PageRange, Region } from './vm/interface.ts';

export type ForkAdvice = Partial<Pick<Region, 'leftOutOfFork' | 'wipedByFork'>>;

export interface RareCalls {
  /** Serves fsync. Sleeps until the present contents of the file are on the disk, or throws EIO. */
  syncObject(object: MemoryObject): Sleeps;
  /** Serves mremap. Moves the pages of `from` into an empty region that starts at `to`. The caller removes `from`. */
  move(space: AddressSpace, from: PageRange, to: PageNumber): void;
  /** Serves MADV_FREE on private anonymous memory. Until it is next written, each page may turn into zeros. */
  freeLazily(space: AddressSpace, range: PageRange): void;
  /** Serves MADV_REMOVE. The pages from index `first` to just below `end` become zeros in every mapping. */
  punchHole(object: MemoryObject, first: number, end: number): void;
  /** Serves MADV_DONTFORK, MADV_WIPEONFORK and their opposites. It only records the advice in the regions. */
  markForFork(space: AddressSpace, range: PageRange, advice: ForkAdvice): void;
}
