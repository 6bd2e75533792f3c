// Chooses a region: the warm instructions of one page that are translated together into one function.

import type { Stops } from '../cpu/stops.ts';
import { decode, type Instruction } from '../encoding/decode.ts';
import { placeOf, type CodePage } from './code-page.ts';
import { isBranch, isTranslatable } from './templates.ts';

/** The host optimises small functions sooner, and has less to redo when one of them surprises it. At most 255. */
export const REGION_SIZE = 200;

export interface Region {
  readonly instructions: ReadonlyMap<number, Instruction>;
  /** Where the function can be entered, and where its own indirect jumps can land. */
  readonly entries: ReadonlySet<number>;
  /** Whether any of them is expected to. If not they leave at once, which spares the host a loop to optimise. */
  readonly hasLandings: boolean;
}

/** Where control can go from an instruction, as far as its bits tell. */
export function successors(pc: number, { op, imm, length }: Instruction): number[] {
  if (op === 'jalr') return [];
  if (op === 'jal') return [(pc + imm) | 0];
  return isBranch(op) ? [(pc + imm) | 0, (pc + length) | 0] : [(pc + length) | 0];
}

export interface Choice {
  /** How often an instruction must have run to be taken along with a hot one. */
  readonly warmth: number;
  /** The same, if nothing in the region leads to it. */
  readonly heat: number;
  readonly stops: Stops;
}

/** The warm code that `starts` lead to, hottest first, up to where other regions begin. Undefined if there is none. */
export function chooseRegion(page: CodePage, starts: readonly number[], choice: Choice): Region | undefined {
  const instructions = new Map<number, Instruction>();
  function grow(frontier: number[]): void {
    while (frontier.length > 0 && instructions.size < REGION_SIZE) {
      const pc = takeHottest(frontier, page);
      const isWarm = page.contains(pc) && page.heat[placeOf(pc)] >= choice.warmth;
      if (!isWarm || instructions.has(pc) || choice.stops.breaksAt(pc) || page.entries[placeOf(pc)]) continue;
      const instruction = translatableAt(page, pc);
      if (instruction === undefined) continue;
      instructions.set(pc, instruction);
      const { op, rd, length } = instruction;
      if ((op === 'jal' || op === 'jalr') && rd !== 0) frontier.push((pc + length) | 0);
      frontier.push(...(page.targets.get(pc) ?? []), ...successors(pc, instruction));
    }
  }
  grow([...starts]);
  if (instructions.size === 0) return undefined;
  // Each function has a price of its own, so scraps without a loop share one.
  const hasLoop = (): boolean =>
    [...instructions].some(([pc, instruction]) =>
      successors(pc, instruction).some((to) => to <= pc && instructions.has(to)),
    );
  for (const pc of page.landings) {
    if (page.usesAny(pc, 1) || instructions.has(pc) || page.heat[placeOf(pc)] < choice.heat) continue;
    if (instructions.size > REGION_SIZE * 0.8 || hasLoop()) break;
    grow([pc]);
  }
  const landings = [...page.landings].filter((pc) => instructions.has(pc));
  return withEntries(page, instructions, starts, landings);
}

/** One region for two that often pass control to each other. Undefined if it would be too large, or nothing new. */
export function joinRegions(page: CodePage, a: Region, b: Region): Region | undefined {
  const [larger, smaller] = a.instructions.size >= b.instructions.size ? [a, b] : [b, a];
  const instructions = new Map([...larger.instructions, ...smaller.instructions]);
  if (instructions.size > REGION_SIZE || instructions.size === larger.instructions.size) return undefined;
  return withEntries(
    page,
    instructions,
    [...larger.entries, ...smaller.entries],
    [...a.entries, ...b.entries].filter((pc) => page.landings.has(pc)),
  );
}

function takeHottest(frontier: number[], { heat }: CodePage): number {
  let best = 0;
  for (let i = 1; i < frontier.length; i++) if (heat[placeOf(frontier[i])] >= heat[placeOf(frontier[best])]) best = i;
  return frontier.splice(best, 1)[0];
}

function translatableAt(page: CodePage, pc: number): Instruction | undefined {
  let word = page.halfAt(pc);
  if ((word & 3) === 3) {
    if (!page.contains(pc + 2)) return undefined;
    word |= page.halfAt(pc + 2) << 16;
  }
  const instruction = decode(word >>> 0);
  return isTranslatable(instruction.op) ? instruction : undefined;
}

/** The targets seen for an indirect jump, and the return address of a call within the page. */
function indirectSuccessors(page: CodePage, pc: number, { op, rd, imm, length }: Instruction): number[] {
  const seen = op === 'jalr' ? (page.targets.get(pc) ?? []) : [];
  const isLocalCall = rd !== 0 && (op === 'jal' ? page.contains(pc + imm) : seen.length > 0);
  return isLocalCall ? [(pc + length) | 0, ...seen] : seen;
}

/**
 * An entry costs speed, so of `starts` only those are kept that no earlier one leads to. Added to them are the
 * places that are reached from outside, the landings of indirect jumps and the head of each loop; so
 * every cycle passes an entry, where time is checked.
 */
function withEntries(
  page: CodePage,
  instructions: Map<number, Instruction>,
  starts: readonly number[],
  fromOutside: readonly number[],
): Region {
  const roots = new Set<number>();
  const others = new Set<number>();
  const isOnPath = new Map<number, boolean>();
  function visit(pc: number): void {
    if (isOnPath.get(pc)) others.add(pc);
    if (isOnPath.has(pc) || !instructions.has(pc)) return;
    isOnPath.set(pc, true);
    successors(pc, instructions.get(pc)!).forEach(visit);
    isOnPath.set(pc, false);
  }
  const landings = [...instructions]
    .flatMap(([pc, instruction]) => indirectSuccessors(page, pc, instruction))
    .filter((pc) => instructions.has(pc));
  for (const pc of [...starts, ...landings, ...fromOutside, ...instructions.keys()]) {
    if (instructions.has(pc) && !isOnPath.has(pc)) roots.add(pc);
    visit(pc);
  }
  return {
    instructions,
    entries: new Set([...roots, ...others, ...landings, ...fromOutside]),
    hasLandings: landings.length > 0,
  };
}
