// What a report page is given to show. It is embedded as JSON, and shared by the host and the page's script.

import type { Patch } from 'immer';

export interface MappingCell {
  readonly pid: number;
  readonly pageNumber: number;
  readonly writable: boolean;
  readonly copyOnWrite: boolean;
}

export interface FrameCell {
  readonly page: number;
  readonly state: string;
  readonly isFile: boolean;
  readonly dirty: boolean;
  readonly used: boolean;
  readonly pinned: boolean;
  readonly inTransit: boolean;
  readonly mappings: readonly MappingCell[];
}

export interface ProcessCell {
  readonly program: string;
  readonly state: string;
  readonly quota: number | null;
  readonly regions: readonly { readonly start: number; readonly end: number; readonly label: string }[];
}

/** A page of an address space that has been touched, and has no entry in the page table just now. */
export interface UnmappedCell {
  readonly page: number;
  readonly where: string;
  /** The part of the disk that holds the page, if no frame does. */
  readonly area?: 'swap' | 'file';
}

export interface TlbCell {
  readonly asid: number;
  readonly pageNumber: number;
  readonly frame: number;
  readonly rights: string;
}

/** The machine at one event. Only what exists has a key. */
export interface Picture {
  readonly frames: Record<number, FrameCell>;
  readonly processes: Record<number, ProcessCell>;
  /** By `placeKey`. */
  readonly unmapped: Record<number, UnmappedCell>;
  readonly tlb: Record<number, TlbCell>;
  /** The page in each slot. */
  readonly swap: Record<number, number | null>;
  readonly lists: Record<'free' | 'hands', readonly number[]>;
  readonly counts: Record<'free' | 'swap', number>;
}

/** A picture shows no more, so that the page stays small whatever the machine. */
export const MAX_FRAMES = 8192;

export const EMPTY_PICTURE: Picture = {
  frames: {},
  processes: {},
  unmapped: {},
  tlb: {},
  swap: {},
  lists: { free: [], hands: [] },
  counts: { free: 0, swap: 0 },
};

const PAGES_IN_SPACE = 2 ** 20;
export const placeKey = (pid: number, pageNumber: number): number => pid * PAGES_IN_SPACE + pageNumber;
export const placeOf = (key: number): { pid: number; pageNumber: number } => ({
  pid: Math.floor(key / PAGES_IN_SPACE),
  pageNumber: key % PAGES_IN_SPACE,
});

export interface ReportStep {
  /** Its number, counting from 1. A snapshot has the number of the latest event. */
  readonly event: number;
  readonly type: string;
  readonly sentence: string;
  readonly cycle: number;
  readonly instruction: number;
  /** The pages that it concerns. */
  readonly pages: readonly number[];
  readonly frame?: number;
  /** From the picture before it. */
  readonly patches: readonly Patch[];
}

/** A value for each of a run's equal stretches of simulated time. */
export type Series = readonly (number | null)[];

export interface Charts {
  readonly seconds: readonly number[];
  /** The number of events before each stretch ended. */
  readonly events: readonly number[];
  readonly majorFaultRate: Series;
  readonly minorFaultRate: Series;
  readonly freeFrames: Series;
  readonly cpu: Series;
  readonly disk: Series;
  readonly processes: readonly { readonly pid: number; readonly resident: Series; readonly quota: Series }[];
}

export interface Touches {
  readonly instructionsPerColumn: number;
  readonly isSampled: boolean;
  /** `cells` has a digit for each column: 0 for nothing, 1 for a touch, 2 for a fault. */
  readonly rows: readonly { readonly pid: number; readonly pageNumber: number; readonly cells: string }[];
  readonly pagesPerRow: number;
}

export interface FaultLine {
  readonly place: string;
  readonly inFunction: string;
  readonly major: number;
  readonly minor: number;
}

export interface RunReport {
  readonly title: string;
  readonly summary: string;
  readonly frames: number;
  readonly framesShown: number;
  /** The kernel told nothing of its memory, so which frames and slots are free is not known. */
  readonly isFromMachine: boolean;
  readonly watermarks?: { readonly low: number; readonly high: number };
  readonly events: number;
  readonly steps: readonly ReportStep[];
  readonly charts: Charts;
  readonly touches: Touches;
  readonly faultLines: readonly FaultLine[];
  /** An audit finding or a panic, with the last event before it. */
  readonly finding?: { readonly event: number; readonly seconds: number; readonly message: string };
}
