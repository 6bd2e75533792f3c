// The allocation interface: how many frames each process may hold.

import type { PageId } from '../replacement/policy.ts';

/** No quota is smaller: it is what one instruction can need. */
export const MINIMUM_QUOTA = 4;

/** A process, as an allocation policy sees it. */
export interface Client {
  /** Of its address space, in pages. */
  readonly size: number;
  /** From -20, the highest priority, to 19. */
  readonly nice: number;
  /** Its own clock: the instructions that it has run. */
  readonly runTime: number;
  /** The frames that it holds now. */
  readonly resident: number;
  /** The frames that it may hold. Setting it keeps it between the minimum and all of memory. */
  quota: number;
  /** Those of its resident pages that were used since the last call. */
  sampleUsedPages(): PageId[];
}

export interface AllocationPolicy {
  /** Under global replacement there are no quotas, and a fault may take any process's frame. */
  readonly replacement: 'global' | 'local';
  /** Whether quotas state demand, so that a whole process is swapped out when they add up to more than memory. */
  readonly controlsLoad?: boolean;
  /** Sets every quota afresh. Called when a process has come or gone, or has changed its size or priority. */
  divide?(clients: readonly Client[], frames: number): void;
  /** The client is about to get a frame for `page`. If it is still at its quota afterwards, it gives one up. */
  onPageIn?(client: Client, page: PageId, clients: readonly Client[]): void;
  /** The client has just run for a while. */
  onRun?(client: Client): void;
}
