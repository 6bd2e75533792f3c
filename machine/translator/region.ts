// Chooses a region: the warm instructions of one page that are translated together into one function.

import { decode, type Instruction } from '../encoding/decode.ts';
import { placeOf, type CodePage } from './code-page.ts';
import { isBranch, isTranslatable } from './templates.ts';

/** The host optimises small functions sooner, and has less to redo when one of them surprises it. At most 255. */
export const REGION_SIZE = 200;

export interface Region {
  readonly instructions: ReadonlyMap<number, Instruction>;
  /** Where the function can be entered, and where its own indirect jumps can land. */
  readonly entries: ReadonlySet<number>;
}

/** Where control can go from an instruction, as far as its bits tell. */
export function successors(pc: number, { op, imm, length }: Instruction): number[] {
  if (op === 'jalr') return [];
  if (op === 'jal') return [(pc + imm) | 0];
  return isBranch(op) ? [(pc + imm) | 0, (pc + length) | 0] : [(pc + length) | 0];
}

/** Returns undefined if the instruction at `start` cannot be translated. */
export function chooseRegion(page: CodePage, start: number, warmth: number): Region | undefined {
  const instructions = new Map<number, Instruction>();
  const landings = new Set([start]);
  const reached = new Set<number>();

  /** Adds what `frontier` leads to, hottest first. Returns the addresses at which `stopsAt` held it back. */
  function grow(frontier: number[], stopsAt: (pc: number) => boolean): number[] {
    const heldBack: number[] = [];
    while (frontier.length > 0 && instructions.size < REGION_SIZE) {
      const pc = takeHottest(frontier, page);
      reached.add(pc);
      const isWanted = pc === start || (page.contains(pc) && page.heat[placeOf(pc)] >= warmth);
      const instruction = isWanted && !instructions.has(pc) ? translatableAt(page, pc) : undefined;
      if (instruction === undefined) continue;
      if (stopsAt(pc)) {
        heldBack.push(pc);
        continue;
      }
      instructions.set(pc, instruction);
      const indirect = indirectSuccessors(page, pc, instruction);
      for (const landing of indirect) landings.add(landing);
      frontier.push(...indirect, ...successors(pc, instruction));
    }
    return heldBack;
  }

  const oldEntries = grow([start], (pc) => page.entries[placeOf(pc)] !== undefined);
  if (instructions.size === 0) return undefined;

  // Code that is translated already is worth translating again only if it closes a loop with the new code.
  const fresh = new Map(instructions);
  reached.clear();
  grow(oldEntries, () => false);
  const closesLoop = [...reached].some((pc) => fresh.has(pc));
  return withEntries(closesLoop ? instructions : fresh, landings);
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

/** Makes the head of each loop an entry too. Then every cycle passes through an entry, where time is checked. */
function withEntries(instructions: Map<number, Instruction>, landings: Set<number>): Region {
  const entries = new Set([...landings].filter((pc) => instructions.has(pc)));
  const isOnPath = new Map<number, boolean>();
  function visit(pc: number): void {
    if (isOnPath.get(pc)) entries.add(pc);
    if (isOnPath.has(pc) || !instructions.has(pc)) return;
    isOnPath.set(pc, true);
    successors(pc, instructions.get(pc)!).forEach(visit);
    isOnPath.set(pc, false);
  }
  [...entries].forEach(visit);
  return { instructions, entries };
}
