// The wires that reach every part of the machine: the clock, the counters, and the line to whoever listens.

import type { MachineEvent } from './events.ts';
import type { Trap } from './hardware.ts';

export interface DiskTraffic {
  requests: number;
  pagesRead: number;
  pagesWritten: number;
}

export class Board {
  cycles = 0;
  idleCycles = 0;
  instructions = 0;
  /** Instructions that were fetched, but trapped before they counted as executed. */
  abandonedFetches = 0;
  loads = 0;
  stores = 0;
  tlbLookups = 0;
  tlbMisses = 0;
  secondLevelHits = 0;
  tlbFlushes = 0;
  walks = 0;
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

  /** Call it as `announce?.({...})`, which builds no event when nobody listens. */
  announce: ((event: MachineEvent) => void) | undefined = undefined;
}
