// What translated code has to tell of its references, on a machine where a hit changes something.

import type { CacheGate } from './cache-gate.ts';
import type { CodePage } from './code-page.ts';
import type { FrameTracker } from './frame-tracker.ts';
import type { PageTracker } from './page-tracker.ts';

/** Follows a slice. `left` is what remains of its budget of instructions, and may be a little below 0. */
export interface Tracker {
  beginSlice(budget: number): void;
  /** The next instruction, which is certain to be fetched, lies on another page than the last. */
  enterPage(page: CodePage, left: number): void;
  endSlice(left: number): void;
}

/** The calls that a region must make, where they are defined. */
export interface Tracking {
  readonly noteFrame?: FrameTracker['noteFrame'];
  readonly notePage?: PageTracker['notePage'];
  readonly cacheFetch?: CacheGate['cacheFetch'];
  readonly cacheData?: CacheGate['cacheData'];
  readonly cacheDataAndFetch?: CacheGate['cacheDataAndFetch'];
  /** Of the first level. */
  readonly cacheShape?: { readonly blockBytes: number; readonly isSplit: boolean };
}
