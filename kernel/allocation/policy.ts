// An allocation policy decides how many frames each process may hold. No method of a policy may sleep.

import type { PageId } from '../replacement/policy.ts';

/** No quota is smaller than this, because one instruction can need four pages. */
export const MINIMUM_QUOTA = 4;

/** A process, as an allocation policy sees it. */
export interface Client {
  /** The size of its address space, in pages. */
  readonly size: number;
  /** The nice value goes from -20, the highest priority, to 19. */
  readonly nice: number;
  /** The process's own clock, which counts the instructions that it has run. */
  readonly runTime: number;
  /** The number of frames that the process holds now. */
  readonly resident: number;
  /**
   * The number of frames that the process may hold. A new value is kept between the minimum and all of memory. With
   * `controlsLoad`, it is also kept within the size of the address space.
   */
  quota: number;
  /** Returns the resident pages of the process that it has used since the last call. */
  sampleUsedPages(): PageId[];
}

export interface AllocationPolicy {
  /** Under global replacement there are no quotas, and a fault may take any process's frame. */
  readonly replacement: 'global' | 'local';
  /**
   * Set this if a quota says how many frames a process needs. A process is then swapped out when the quotas add up to
   * more than memory. A page that a process gives up stays in memory until its frame is needed.
   */
  readonly controlsLoad?: boolean;
  /** Sets every quota again. It is called when a process has started, ended, or changed its size or priority. */
  divide?(clients: readonly Client[], frames: number): void;
  /** Called before `page` is added to the client's pages. If its quota is still full afterwards, it gives up a page. */
  onPageIn?(client: Client, page: PageId, clients: readonly Client[]): void;
  /** Called when the client has just run for a while. */
  onRun?(client: Client): void;
}
