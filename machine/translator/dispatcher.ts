// Goes from region to region for one slice of time. A closure, for the reason given in miss-burst.ts.

import type { Hart } from '../cpu/hart.ts';
import type { Stops } from '../cpu/stops.ts';
import type { CodeCache } from './code-cache.ts';
import type { CodePage, Translation } from './code-page.ts';
import type { Compiler } from './compiler.ts';
import type { MissBurst } from './miss-burst.ts';
import type { Tracker } from './tracker.ts';

/** The words of `tally`. Instructions count down; loads count up in the low half of the other, stores in the high. */
export const BUDGET = 0;
export const TRANSFERS = 1;

/**
 * Runs until the budget is spent, which a region that starts within it may overdraw by its own size, or until no
 * region goes on. Returns the translation that left the instruction at the pc to the interpreter, if one did.
 */
export type Dispatcher = (first: Translation) => Translation | undefined;

export function dispatcher(
  hart: Hart,
  tally: Int32Array,
  code: CodeCache,
  compiler: Compiler,
  burst: MissBurst,
  stops: Stops,
  trackers: readonly Tracker[],
): Dispatcher {
  const { byFrame } = code;
  const { fetch } = code.shortcuts;
  const budget = BUDGET;

  function findPage(pc: number): CodePage | undefined {
    const page = code.pageAt(pc);
    if (page !== undefined || !burst.isOn() || stops.breaksAt(pc)) return page;
    burst.fetch(pc);
    return code.pageAt(pc);
  }

  function enter(page: CodePage): void {
    for (const tracker of trackers) tracker.enterPage(page, tally[budget]);
  }

  return (first) => {
    const isTracked = trackers.length > 0;
    let pc = hart.pc | 0;
    let translation = first;
    let page: CodePage | undefined = first.page;
    if (isTracked) enter(page);
    for (;;) {
      pc = translation.run(pc) | 0;
      if ((pc & 1) !== 0 || tally[budget] <= 0) break;
      const leavesPage: boolean = (pc & -4096) !== page.base;
      if (leavesPage) {
        const physical = pc ^ fetch[pc >>> 12];
        page = physical < 0 ? undefined : byFrame[physical >> 12];
        if (page === undefined || page.base !== (pc & -4096)) page = findPage(pc);
        if (page === undefined) break;
      }
      const next: Translation | undefined = page.entries[(pc >> 1) & 2047];
      if (next === undefined) break;
      if (!leavesPage && --translation.patience === 0) compiler.considerJoining(translation, next);
      if (leavesPage && isTracked) enter(page);
      translation = next;
    }
    hart.pc = pc & ~1;
    return (pc & 1) !== 0 ? translation : undefined;
  };
}
