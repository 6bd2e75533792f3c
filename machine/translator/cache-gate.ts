// Takes translated code's accesses to the caches. A hit in a set's latest line costs next to nothing, and is counted
// with the others when the slice ends. Anything else is a real access, as long as the slice has time for the dearest.

import type { Board } from '../board.ts';
import type { CacheHierarchy } from '../cache/hierarchy.ts';
import type { Mmu } from '../mmu/mmu.ts';

export interface CacheGate {
  beginSlice(spareCycles: number): void;
  /** These return false, with nothing done, to leave the instruction to the interpreter. That may fetch it again. */
  cacheFetch(pc: number): boolean;
  cacheData(address: number, physical: number, isStore: 0 | 1): boolean;
  /** In a cache that is not split: the data, and then the next fetch, from the same block as the last. */
  cacheDataAndFetch(address: number, physical: number, isStore: 0 | 1, pc: number): boolean;
  endSlice(instructions: number, transfers: number): void;
}

export function cacheGate(board: Board, mmu: Mmu, cache: CacheHierarchy, fetchTable: Int32Array): CacheGate {
  const [findCode, findData] = [cache.instructions.latest.find, cache.data.latest.find];
  const useCode = cache.instructions.latest.ideal.use;
  const { use: useData, useInPassing } = cache.data.latest.ideal;
  const { dearestAccess, hitCycles, hasSynonyms } = cache;
  const state = { spareCycles: 0.5, cycles: 0.5, fetches: 0, transfers: 0 };

  // A listener must find the counters exact, and they are not until the slice ends.
  const mayAccess = (): boolean =>
    state.cycles + 2 * dearestAccess <= state.spareCycles && !(hasSynonyms && board.announce !== undefined);

  function fetch(pc: number): true {
    state.cycles += cache.access(pc >>> 0, pc ^ fetchTable[pc >>> 12], 'fetch', mmu.asid);
    state.fetches++;
    return true;
  }

  function transfer(address: number, physical: number, isStore: 0 | 1): true {
    state.cycles += cache.access(address >>> 0, physical, isStore === 1 ? 'store' : 'load', mmu.asid);
    state.transfers++;
    return true;
  }

  function fetchHits(pc: number): boolean {
    const line = findCode(pc, pc ^ fetchTable[pc >>> 12], 0);
    if (line !== 0) useCode(line);
    return line !== 0;
  }

  return {
    beginSlice(spareCycles) {
      state.spareCycles = spareCycles;
      state.cycles = state.fetches = state.transfers = 0;
    },
    cacheFetch: (pc) => fetchHits(pc) || (mayAccess() && fetch(pc)),
    cacheData(address, physical, isStore) {
      const line = findData(address, physical, isStore);
      if (line === 0) return mayAccess() && transfer(address, physical, isStore);
      useData(line);
      return true;
    },
    cacheDataAndFetch(address, physical, isStore, pc) {
      const line = findData(address, physical, isStore);
      if (line === 0) return mayAccess() && transfer(address, physical, isStore) && (fetchHits(pc) || fetch(pc));
      useInPassing(line);
      return true;
    },
    endSlice(instructions, transfers) {
      const [fetches, others] = [instructions - state.fetches, transfers - state.transfers];
      cache.countHits(fetches, others);
      board.cycles += state.cycles + (fetches + others) * hitCycles;
    },
  };
}
