// Goes from region to region for one slice of time, where they do not call each other.
// A closure, for the reason given in miss-burst.ts.

import type { Hart } from '../cpu/hart.ts';
import type { Stops } from '../cpu/stops.ts';
import type { CodeCache } from './code-cache.ts';
import type { CodePage, Translation } from './code-page.ts';
import type { Compiler } from './compiler.ts';
import type { MissBurst } from './miss-burst.ts';
import { REGION_SIZE } from './region.ts';

/** The words of `tally`. Instructions count down; loads count up in the low half of the next, stores in the high. */
export const BUDGET = 0;
export const TRANSFERS = 1;
/** For instructions that lie on two pages. */
export const SECOND_FETCHES = 2;
/** The number of the translation that was left last, and in the low byte the rank of the instruction that left it. */
export const LAST_EXIT = 3;
export const NO_EXIT = 1 << 29;

/**
 * Runs until the budget may be too small for the next region, or until no region goes on. Returns whether one left
 * the instruction at the pc to the interpreter.
 */
export type Dispatcher = (first: Translation) => boolean;

export function dispatcher(
  hart: Hart,
  tally: Int32Array,
  code: CodeCache,
  compiler: Compiler,
  burst: MissBurst,
  stops: Stops,
): Dispatcher {
  const { byFrame } = code;
  const { fetch } = code.shortcuts;
  const [budget, lastExit, regionSize] = [BUDGET, LAST_EXIT, REGION_SIZE];
  const state = { untilSample: compiler.sampleEvery };

  function findPage(pc: number): CodePage | undefined {
    const page = code.pageAt(pc);
    if (page !== undefined || !burst.isOn() || stops.breaksAt(pc)) return page;
    burst.fetch(pc);
    return code.pageAt(pc);
  }

  return (first) => {
    let pc = hart.pc | 0;
    for (let translation: Translation | undefined = first; translation !== undefined;) {
      pc = translation.run(pc, 0) | 0;
      if ((pc & 1) !== 0 || tally[budget] <= regionSize) break;
      const physical = pc ^ fetch[pc >>> 12];
      let page = physical < 0 ? undefined : byFrame[physical >> 12];
      if (page === undefined || page.base !== (pc & -4096)) page = findPage(pc);
      if (page === undefined) break;
      if (--state.untilSample === 0) {
        state.untilSample = compiler.sampleEvery;
        compiler.noteDetour(tally[lastExit], pc);
      }
      translation = page.entries[(pc >> 1) & 2047];
    }
    hart.pc = pc & ~1;
    return (pc & 1) !== 0;
  };
}
