// Arranges a region for a language without goto. Each instruction is written inside the one that dominates it
// (that every path to it passes through), so a jump forward is a `break` and a jump back is a `continue`.

import type { Instruction } from '../encoding/decode.ts';
import { successors, type Region } from './region.ts';
import { registersRead, registersWritten } from './templates.ts';

export interface Node {
  readonly pc: number;
  readonly instruction: Instruction;
  readonly isEntry: boolean;
  /** Its place in an order in which only the jumps that close a loop go backward. */
  rank: number;
  readonly successors: Node[];
  forwardEdgesIn: number;
  /** Undefined if only the function's own dispatch dominates it, as for every entry. */
  dominator: Node | undefined;
  /** The labelled nodes that it dominates directly, by rank. */
  readonly labelled: Node[];
}

export interface FlowGraph {
  readonly nodes: ReadonlyMap<number, Node>;
  readonly outermost: readonly Node[];
}

/** Any other node has one way in, and is simply written there. */
export const hasLabel = (node: Node): boolean => node.isEntry || node.forwardEdgesIn > 1;

export function flowGraph({ instructions, entries }: Region): FlowGraph {
  const nodes = new Map<number, Node>();
  const finished: Node[] = [];
  function visit(pc: number): Node {
    const known = nodes.get(pc);
    if (known !== undefined) return known;
    const [instruction, isEntry] = [instructions.get(pc)!, entries.has(pc)];
    const node: Node = {
      pc,
      instruction,
      isEntry,
      rank: 0,
      successors: [],
      forwardEdgesIn: 0,
      dominator: undefined,
      labelled: [],
    };
    nodes.set(pc, node);
    for (const next of successors(pc, instruction)) if (instructions.has(next)) node.successors.push(visit(next));
    finished.push(node);
    return node;
  }
  // The same search as the one that found the loops' heads, so every edge that goes backward ends at an entry.
  entries.forEach(visit);

  const ordered = finished.reverse();
  ordered.forEach((node, rank) => (node.rank = rank));
  const outermost: Node[] = [];
  for (const node of ordered) {
    if (hasLabel(node)) (node.dominator?.labelled ?? outermost).push(node);
    for (const next of node.successors) {
      if (!next.isEntry) next.dominator = next.forwardEdgesIn++ === 0 ? node : commonDominator(next.dominator, node);
    }
  }
  return { nodes, outermost };
}

function commonDominator(a: Node | undefined, b: Node | undefined): Node | undefined {
  while (a !== undefined && b !== undefined && a !== b) {
    if (a.rank > b.rank) a = a.dominator;
    else b = b.dominator;
  }
  return a === b ? a : undefined;
}

/** As a bit for each, the registers whose values at `head` the loop there reads. Undefined if it heads no loop. */
export function registersOfLoop(head: Node): number | undefined {
  const known = new Map<Node, number | undefined>();
  function neededFrom(node: Node): number | undefined {
    if (known.has(node)) return known.get(node);
    let needed: number | undefined;
    for (const next of node.successors) {
      const later = next === head ? 0 : next.dominator === undefined ? undefined : neededFrom(next);
      if (later !== undefined) needed = (needed ?? 0) | later;
    }
    if (needed !== undefined) needed = (needed & ~registersWritten(node.instruction)) | registersRead(node.instruction);
    known.set(node, needed);
    return needed;
  }
  return neededFrom(head);
}
