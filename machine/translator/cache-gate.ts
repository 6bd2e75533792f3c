// Takes translated code's accesses to the caches. A hit in a set's latest line costs next to nothing, and is counted
// with the others when the slice ends. Anything else is a real access, as long as the slice has time for the dearest.

import type { Board } from '../board.ts';
import type { CacheHierarchy } from '../cache/hierarchy.ts';
import type { Access } from '../hardware.ts';
import type { Mmu } from '../mmu/mmu.ts';

export interface CacheGate {
  beginSlice(spareCycles: number): void;
  /** Both return false, with nothing done, to leave the instruction to the interpreter. That may fetch it again. */
  cacheFetch(pc: number): boolean;
  cacheData(address: number, physical: number, isStore: 0 | 1): boolean;
  endSlice(instructions: number, transfers: number): void;
}

export function cacheGate(board: Board, mmu: Mmu, cache: CacheHierarchy, fetchTable: Int32Array): CacheGate {
  const [fetchHits, dataHits] = [cache.instructions.latest.hit, cache.data.latest.hit];
  const { dearestAccess, hitCycles, hasSynonyms } = cache;
  const state = { spareCycles: 0.5, cycles: 0.5, fetches: 0, transfers: 0 };

  function access(address: number, physical: number, kind: Access): boolean {
    // A listener must find the counters exact, and they are not until the slice ends.
    if (state.cycles + dearestAccess > state.spareCycles || (hasSynonyms && board.announce !== undefined)) return false;
    state.cycles += cache.access(address >>> 0, physical, kind, mmu.asid);
    if (kind === 'fetch') state.fetches++;
    else state.transfers++;
    return true;
  }

  return {
    beginSlice(spareCycles) {
      state.spareCycles = spareCycles;
      state.cycles = state.fetches = state.transfers = 0;
    },
    cacheFetch(pc) {
      const physical = pc ^ fetchTable[pc >>> 12];
      return fetchHits(pc, physical, 0) || access(pc, physical, 'fetch');
    },
    cacheData: (address, physical, isStore) =>
      dataHits(address, physical, isStore) || access(address, physical, isStore === 1 ? 'store' : 'load'),
    endSlice(instructions, transfers) {
      const [fetches, others] = [instructions - state.fetches, transfers - state.transfers];
      cache.countHits(fetches, others);
      board.cycles += state.cycles + (fetches + others) * hitCycles;
    },
  };
}
