// Arranges a region for a language without goto. Each instruction is written inside the one that dominates it
// (that every path to it passes through), so a jump forward is a `break` and a jump back is a `continue`.

import type { CodePage } from './code-page.ts';
import { placeOf } from './profile.ts';
import type { InstructionInfo } from './instruction-info.ts';

export class Node {
  /** Its place in an order in which only the jumps that close a loop go backward. */
  rank = 0;
  isEntry = false;
  search: 'new' | 'open' | 'done' = 'new';
  /** As far as its bits tell. A call is expected to return. */
  readonly successors: Node[] = [];
  /** The most instructions that can run from here before another entry, or the end of the region. */
  reach = 1;
  forwardEdgesIn = 0;
  /** Undefined if only the function's own dispatch dominates it, as for every entry. */
  dominator: Node | undefined = undefined;
  /** The labelled nodes that it dominates directly, by rank. */
  readonly labelled: Node[] = [];

  constructor(readonly step: InstructionInfo) {}

  /** Any other node has one way in, and is simply written there. */
  get hasLabel(): boolean {
    return this.isEntry || this.forwardEdgesIn > 1;
  }
}

export interface Region {
  readonly pages: readonly CodePage[];
  /** By rank. */
  readonly nodes: readonly Node[];
  readonly byAddress: ReadonlyMap<number, Node>;
  /** Where the function can be entered, and where its own indirect jumps can land. */
  readonly entries: readonly number[];
  /** The labelled nodes that have no dominator. */
  readonly outermost: readonly Node[];
}

/**
 * An entry costs speed, so of `starts` only those are kept that no earlier one leads to. Added to them are the
 * places that are reached from afar, the returns of calls and the head of each loop; so every cycle passes an entry,
 * where time is checked.
 */
export function flowGraph(steps: readonly InstructionInfo[], starts: readonly number[]): Region {
  const byAddress = new Map<number, Node>();
  steps.forEach((step) => byAddress.set(step.pc, new Node(step)));
  const nodes: Node[] = [];

  function follow(from: Node, pc: number): void {
    const to = byAddress.get(pc);
    if (to === undefined) return;
    from.successors.push(to);
    if (to.search === 'open' || from.step.isCall) to.isEntry = true;
    if (to.search === 'new') visit(to);
  }
  function visit(node: Node): void {
    const { page, pc, kind, isCall, next, target } = node.step;
    node.search = 'open';
    if (page.profile.landings[placeOf(pc)] !== 0) node.isEntry = true;
    if (kind === 'branch' || (kind === 'jal' && !isCall)) follow(node, target);
    if (isCall || (kind !== 'jal' && kind !== 'jalr')) follow(node, next);
    node.search = 'done';
    nodes.push(node);
  }
  function enter(node: Node | undefined): void {
    if (node?.search !== 'new') return;
    node.isEntry = true;
    visit(node);
  }
  starts.forEach((pc) => enter(byAddress.get(pc)));
  byAddress.forEach(enter);

  nodes.forEach((node) =>
    node.successors.forEach((next) => next.isEntry || (node.reach = Math.max(node.reach, next.reach + 1))),
  );
  const outermost: Node[] = [];
  nodes.reverse().forEach((node, rank) => {
    node.rank = rank;
    if (node.hasLabel) (node.dominator?.labelled ?? outermost).push(node);
    node.successors.forEach((next) => {
      if (!next.isEntry) next.dominator = next.forwardEdgesIn++ === 0 ? node : commonDominator(next.dominator, node);
    });
  });
  const entries = outermost.filter((node) => node.isEntry).map((node) => node.step.pc);
  return { pages: [...new Set(nodes.map(({ step }) => step.page))], nodes, byAddress, entries, outermost };
}

function commonDominator(a: Node | undefined, b: Node | undefined): Node | undefined {
  while (a !== undefined && b !== undefined && a !== b) {
    if (a.rank > b.rank) a = a.dominator;
    else b = b.dominator;
  }
  return a === b ? a : undefined;
}
