// What the machine has counted, as a snapshot for the host.

import type { DiskTraffic } from './board.ts';
import type { CacheCounters } from './cache/hierarchy.ts';
import type { Trap } from './hardware.ts';
import type { Parts } from './parts.ts';

export interface MachineCounters {
  readonly instructions: number;
  readonly cycles: number;
  readonly idleCycles: number;
  /** Completed by user code. An atomic update is one store. */
  readonly loads: number;
  readonly stores: number;
  readonly traps: Readonly<Record<Trap['cause'], number>>;
  /** What the references cost because the kernel hears of each one. It is part of `cycles`. */
  readonly trackingCycles: number;
  /**
   * `hits` and `misses` are the first level's, and add up to the accesses that needed the TLB. An access counts once,
   * however often its instruction restarts. `secondLevelHits` are some of the misses.
   */
  readonly tlb: Readonly<Record<'hits' | 'misses' | 'secondLevelHits' | 'walks' | 'flushes', number>>;
  /** Traffic counts from the moment that it is submitted. */
  readonly disk: Readonly<DiskTraffic & { busyCycles: number; errors: number; swap: DiskTraffic; files: DiskTraffic }>;
  readonly pagesZeroed: number;
  readonly pagesCopied: number;
  readonly cache?: CacheCounters;
}

export function readCounters({ board, disk, cache, mmu }: Parts): MachineCounters {
  const { instructions, cycles, idleCycles, loads, stores, secondLevelHits, walks, pagesZeroed, pagesCopied } = board;
  const [swap, files] = [{ ...board.swapTraffic }, { ...board.fileTraffic }];
  const lookups = mmu.cached ? board.lookupsBehindCache : board.translations;
  const hits = Math.max(0, lookups - board.tlbMisses);
  return {
    instructions,
    cycles,
    idleCycles,
    loads,
    stores,
    trackingCycles: board.trackingCycles,
    traps: { ...board.traps },
    tlb: { hits, misses: board.tlbMisses, secondLevelHits, walks, flushes: board.tlbFlushes },
    disk: {
      requests: swap.requests + files.requests,
      pagesRead: swap.pagesRead + files.pagesRead,
      pagesWritten: swap.pagesWritten + files.pagesWritten,
      busyCycles: disk.busyCycles,
      errors: disk.errors,
      swap,
      files,
    },
    pagesZeroed,
    pagesCopied,
    ...(cache && { cache: cache.counters() }),
  };
}
