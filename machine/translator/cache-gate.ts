// Takes translated code's accesses to the caches. A quick hit costs next to nothing, and is counted with the others
// when the slice ends. Anything else is a real access, as long as the slice has time for the slowest.

import type { Board } from '../board.ts';
import type { CacheHierarchy } from '../cache/hierarchy.ts';
import { TO_FETCH, TO_LOAD, TO_STORE, type Mmu } from '../mmu/mmu.ts';
import type { Costs } from '../options.ts';
import { stampOfData, stampOfFetch } from '../stamps.ts';

/** As the `next` of an access whose next instruction will call `cacheFetch` itself, if it needs to. */
export const NO_FETCH = 1;

/** `left` is the slice's budget before the instruction. */
export interface CacheGate {
  /** One word: the place among the quick hits of the block being fetched from. That is stamped anew when it is left. */
  readonly codePlace: Int32Array;
  beginSlice(spareCycles: number): void;
  /** False if the fetch may trap, which with a VIVT cache the shortcut alone cannot tell. */
  mayFetch(pc: number): boolean;
  /** These return false, with nothing done, to leave the instruction to the interpreter. That may fetch it again. */
  cacheFetch(pc: number, left: number): boolean;
  /** In a cache that is not split, a miss may evict the code. So it also fetches `next`, from the same block. */
  cacheData(address: number, physical: number, isStore: 0 | 1, size: number, left: number, next: number): boolean;
  endSlice(left: number, instructions: number, transfers: number): void;
}

export function cacheGate(
  board: Board,
  mmu: Mmu,
  cache: CacheHierarchy,
  fetchTable: Int32Array,
  costs: Costs,
): CacheGate {
  const { find: findCode, stamp: stampCode, catchUp: catchUpCode } = cache.instructions.quickHits;
  const { find: findData, stamp: stampData, catchUp: catchUpData } = cache.data.quickHits;
  const { hitCycles, hasSynonyms, isVirtual } = cache;
  const { blockBytes } = cache.data.options;
  const maxAccessCycles = cache.maxAccessCycles + (isVirtual ? costs.secondLevelHit + 2 * costs.walkStep : 0);
  const isSplit = cache.instructions !== cache.data;
  const [ofFetch, ofData] = [stampOfFetch, stampOfData];
  const codeStamps = cache.instructions.quickHits.stamps;
  const nowhere = codeStamps.length - 1;
  const codePlace = new Int32Array(new ArrayBuffer(4)).fill(nowhere);
  const state = { spareCycles: 0.5, cycles: 0.5, fetches: 0, transfers: 0 };

  // A listener must find the counters exact, and they are not until the slice ends.
  const mayAccess = (): boolean =>
    state.cycles + 2 * maxAccessCycles <= state.spareCycles && !(hasSynonyms && board.announce !== undefined);

  /** A miss in a VIVT cache goes to the TLB, which must not trap or change what the shortcuts say. */
  const mayTranslate = (address: number): boolean => !isVirtual || mmu.confirmsCached(address >>> 12);

  const translateOnMiss = (address: number, needs: number): void => {
    const { cycles } = board;
    mmu.translateOnMiss(address, needs, false);
    state.cycles += board.cycles - cycles;
    board.cycles = cycles;
  };

  /** A store could make the running code's own line stale, and that line must stay among the quick hits. */
  const mayFetchNext = (physical: number, next: number): boolean =>
    next === NO_FETCH || (((physical ^ next ^ fetchTable[next >>> 12]) & -blockBytes) !== 0 && mayTranslate(next));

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

  const fetchSlowly = (pc: number, left: number): boolean => {
    leaveCode(left + 1);
    catchUpCode();
    if (isVirtual) translateOnMiss(pc, TO_FETCH);
    state.cycles += cache.access(pc >>> 0, pc ^ fetchTable[pc >>> 12], 'fetch', mmu.asid);
    state.fetches++;
    return fetchQuickly(pc, left);
  };

  const transferSlowly = (
    address: number,
    physical: number,
    isStore: 0 | 1,
    size: number,
    left: number,
    next: number,
  ): boolean => {
    if (!mayAccess() || (hasSynonyms && !(mayTranslate(address) && mayFetchNext(physical, next)))) return false;
    if (!isSplit) leaveCode(left);
    catchUpData();
    if (isVirtual) translateOnMiss(address, isStore === 1 ? TO_STORE : TO_LOAD);
    state.cycles += cache.access(address >>> 0, physical, isStore === 1 ? 'store' : 'load', mmu.asid, size);
    state.transfers++;
    if (next !== NO_FETCH && !fetchQuickly(next, left - 1)) fetchSlowly(next, left - 1);
    return true;
  };

  return {
    codePlace,
    beginSlice(spareCycles) {
      state.spareCycles = spareCycles;
      state.cycles = state.fetches = state.transfers = 0;
    },
    mayFetch: (pc) => findCode(pc, 0, 0) >= 0 || mayTranslate(pc),
    cacheFetch: (pc, left) => fetchQuickly(pc, left) || (mayAccess() && mayTranslate(pc) && fetchSlowly(pc, left)),
    cacheData(address, physical, isStore, size, left, next) {
      const place = findData(address, physical, isStore);
      if (place < 0) return transferSlowly(address, physical, isStore, size, left, next);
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
