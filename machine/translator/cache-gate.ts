// Takes translated code's accesses to the caches. A quick hit costs next to nothing, and is counted with the others
// when the slice ends. Anything else is a real access, as long as the slice has time for the dearest.

import type { Board } from '../board.ts';
import type { CacheHierarchy } from '../cache/hierarchy.ts';
import type { Mmu } from '../mmu/mmu.ts';
import { stampOfData, stampOfFetch } from '../stamps.ts';

/** As the `next` of an access whose next instruction will call `cacheFetch` itself, if it needs to. */
export const NO_FETCH = 1;

/** `left` is the slice's budget before the instruction. */
export interface CacheGate {
  /** One word: the place among the quick hits of the block being fetched from. That is stamped anew when it is left. */
  readonly codePlace: Int32Array;
  beginSlice(spareCycles: number): void;
  /** These return false, with nothing done, to leave the instruction to the interpreter. That may fetch it again. */
  cacheFetch(pc: number, left: number): boolean;
  /** In a cache that is not split, a miss may evict the code. So it also fetches `next`, from the same block. */
  cacheData(address: number, physical: number, isStore: 0 | 1, left: number, next: number): boolean;
  endSlice(left: number, instructions: number, transfers: number): void;
}

export function cacheGate(board: Board, mmu: Mmu, cache: CacheHierarchy, fetchTable: Int32Array): CacheGate {
  const { find: findCode, stamp: stampCode, catchUp: catchUpCode } = cache.instructions.quickHits;
  const { find: findData, stamp: stampData, catchUp: catchUpData } = cache.data.quickHits;
  const { dearestAccess, hitCycles, hasSynonyms } = cache;
  const isSplit = cache.instructions !== cache.data;
  const [ofFetch, ofData] = [stampOfFetch, stampOfData];
  const codeStamps = cache.instructions.quickHits.stamps;
  const nowhere = codeStamps.length - 1;
  const codePlace = new Int32Array(new ArrayBuffer(4)).fill(nowhere);
  const state = { spareCycles: 0.5, cycles: 0.5, fetches: 0, transfers: 0 };

  // A listener must find the counters exact, and they are not until the slice ends.
  const mayAccess = (): boolean =>
    state.cycles + 2 * dearestAccess <= state.spareCycles && !(hasSynonyms && board.announce !== undefined);

  /** `left` is that of the last instruction fetched. */
  const leaveCode = (left: number): void => {
    codeStamps[codePlace[0]] = ofFetch(left);
    codePlace[0] = nowhere;
  };

  const fetchQuickly = (pc: number, left: number): boolean => {
    const place = findCode(pc, pc ^ fetchTable[pc >>> 12], 0);
    if (place < 0) return false;
    leaveCode(left + 1);
    stampCode(place, ofFetch(left));
    codePlace[0] = place;
    return true;
  };

  const fetchSlowly = (pc: number, left: number): true => {
    leaveCode(left + 1);
    catchUpCode();
    state.cycles += cache.access(pc >>> 0, pc ^ fetchTable[pc >>> 12], 'fetch', mmu.asid);
    state.fetches++;
    fetchQuickly(pc, left);
    return true;
  };

  const transferSlowly = (address: number, physical: number, isStore: 0 | 1, left: number, next: number): boolean => {
    if (!mayAccess()) return false;
    if (!isSplit) leaveCode(left);
    catchUpData();
    state.cycles += cache.access(address >>> 0, physical, isStore === 1 ? 'store' : 'load', mmu.asid);
    state.transfers++;
    return next === NO_FETCH || fetchQuickly(next, left - 1) || fetchSlowly(next, left - 1);
  };

  return {
    codePlace,
    beginSlice(spareCycles) {
      state.spareCycles = spareCycles;
      state.cycles = state.fetches = state.transfers = 0;
    },
    cacheFetch: (pc, left) => fetchQuickly(pc, left) || (mayAccess() && fetchSlowly(pc, left)),
    cacheData(address, physical, isStore, left, next) {
      const place = findData(address, physical, isStore);
      if (place < 0) return transferSlowly(address, physical, isStore, left, next);
      stampData(place, ofData(left));
      return true;
    },
    endSlice(left, instructions, transfers) {
      leaveCode(left + 1);
      catchUpCode();
      catchUpData();
      const fetches = instructions - state.fetches;
      const others = transfers - state.transfers;
      cache.countHits(fetches, others);
      board.cycles += state.cycles + (fetches + others) * hitCycles;
    },
  };
}
