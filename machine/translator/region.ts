// Chooses a region: the warm instructions of one function, which become one function of the host.

import type { Stops } from '../cpu/stops.ts';
import { decode } from '../encoding/decode.ts';
import type { CodeCache } from './code-cache.ts';
import type { CodePage } from './code-page.ts';
import { PAGE_SIZE } from '../hardware.ts';
import { flowGraph, type Region } from './flow-graph.ts';
import { placeOf } from './profile.ts';
import { instructionInfoAt, type InstructionInfo } from './instruction-info.ts';

/** The host optimises small functions sooner, and has less to redo when one of them surprises it. At most 255. */
export const REGION_SIZE = 200;

/** How far a region may reach from its first page. */
const REACH = 16 * PAGE_SIZE;

export interface Choice {
  /** How often an instruction must have run to be taken along with a hot one. */
  readonly warmth: number;
  /** Whether a region may lie on several pages, and an instruction on two. */
  readonly maySpanPages: boolean;
  readonly code: CodeCache;
  readonly stops: Stops;
}

/**
 * The warm code that `hot` leads to, up to where other regions begin; and that of `earlier`, if there is room for it
 * all. Undefined if there is none.
 */
export function chooseRegion(page: CodePage, hot: number, earlier: number[], choice: Choice): Region | undefined {
  let starts = [...earlier, hot];
  let steps = warmCode(page, starts, choice);
  if (steps.length > REGION_SIZE && earlier.some((pc) => pc !== hot)) steps = warmCode(page, (starts = [hot]), choice);
  if (steps.length > REGION_SIZE) steps.length = narrowestCut(steps);
  return steps.length > 0 ? flowGraph(steps, starts) : undefined;
}

/** One region for two that often pass control to each other. Undefined if it would be too large, or nothing new. */
export function joinRegions(a: Region, b: Region): Region | undefined {
  if (!b.pages.every((page) => a.pages.includes(page))) return undefined;
  const nodes = [...a.nodes, ...b.nodes.filter(({ step }) => !a.byAddress.has(step.pc))];
  if (nodes.length > REGION_SIZE || nodes.length === a.nodes.length) return undefined;
  const steps = nodes.map(({ step }) => instructionInfoAt(step.page, step.pc, step)!);
  return flowGraph(steps, [...a.entries, ...b.entries]);
}

/** In an order in which only loops go backward, and the colder side of a branch comes after the hotter. */
function warmCode(page: CodePage, starts: readonly number[], choice: Choice): InstructionInfo[] {
  const seen = new Set<number>();
  const finished: InstructionInfo[] = [];
  function visit(pc: number, distance: number): void {
    const step = distance > REGION_SIZE || seen.has(pc) ? undefined : warmStepAt(page, pc, choice);
    if (step === undefined || (distance > 0 && step.page.profile.functions[placeOf(pc)] !== 0)) return;
    seen.add(pc);
    step.ways.forEach(({ to, times }) => times > 0 && visit(to, distance + 1));
    finished.push(step);
  }
  starts.forEach((pc) => visit(pc, 0));
  return finished.reverse();
}

function warmStepAt(
  first: CodePage,
  pc: number,
  { warmth, maySpanPages, code, stops }: Choice,
): InstructionInfo | undefined {
  const isNear = maySpanPages && Math.abs(pc - first.base) < REACH;
  const page = first.contains(pc) ? first : isNear ? code.knownPageAt(pc) : undefined;
  if (page === undefined || page.profile.heat[placeOf(pc)] < warmth) return undefined;
  if (stops.breaksAt(pc) || page.entries[placeOf(pc)]) return undefined;
  let word = page.halfAt(pc);
  if ((word & 3) === 3) {
    if (page.contains(pc + 2)) word |= page.halfAt(pc + 2) << 16;
    else if (maySpanPages) word |= page.profile.lastWord & ~0xffff;
    else return undefined;
  }
  return instructionInfoAt(page, pc, decode(word >>> 0));
}

/** How many steps to take: nearly as many as fit, ending where the fewest ways lead on. */
function narrowestCut(steps: readonly InstructionInfo[]): number {
  const [taken, ahead] = [new Set<number>(), new Set<number>()];
  let [best, fewest] = [0, Infinity];
  steps.slice(0, REGION_SIZE).forEach(({ pc, ways }) => {
    taken.add(pc);
    ahead.delete(pc);
    ways.forEach(({ to, times }) => times > 0 && !taken.has(to) && ahead.add(to));
    if (taken.size < REGION_SIZE * 0.7 || ahead.size > fewest) return;
    best = taken.size;
    fewest = ahead.size;
  });
  return best;
}
