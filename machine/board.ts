// The wires that reach every part of the machine: the clock, the counters, and the line to whoever listens.

import type { MachineEvent } from './events.ts';
import type { Trap } from './hardware.ts';

export interface DiskTraffic {
  requests: number;
  pagesRead: number;
  pagesWritten: number;
}

/**
 * The first value of a field that may outgrow 31 bits. Were it 0, the host would lay the object out anew on that day,
 * and from then on keep discarding the optimised code that uses it.
 */
const LARGE = Number.MAX_SAFE_INTEGER;

export class Board {
  cycles = LARGE;
  idleCycles = LARGE;
  instructions = LARGE;
  /** Instructions that were fetched, but trapped before they counted as executed. */
  abandonedFetches = 0;
  loads = LARGE;
  stores = LARGE;
  tlbLookups = LARGE;
  tlbMisses = LARGE;
  secondLevelHits = LARGE;
  tlbFlushes = 0;
  walks = LARGE;
  pagesZeroed = 0;
  pagesCopied = 0;
  readonly swapTraffic: DiskTraffic = { requests: 0, pagesRead: 0, pagesWritten: 0 };
  readonly fileTraffic: DiskTraffic = { requests: 0, pagesRead: 0, pagesWritten: 0 };
  readonly traps: Record<Trap['cause'], number> = {
    'page-fault': 0,
    'tlb-miss': 0,
    'misaligned-atomic': 0,
    'system-call': 0,
    breakpoint: 0,
    'illegal-instruction': 0,
    interrupt: 0,
  };

  /** Set when a listener changes what the host wants, so that the running engine stops for new orders. */
  hasNewOrders = false;

  /** Call it as `announce?.({...})`, which builds no event when nobody listens. */
  announce: ((event: MachineEvent) => void) | undefined = undefined;

  constructor() {
    this.cycles = this.idleCycles = this.instructions = this.loads = this.stores = 0;
    this.tlbLookups = this.tlbMisses = this.secondLevelHits = this.walks = 0;
  }
}
