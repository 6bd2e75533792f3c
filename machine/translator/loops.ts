// Finds the hot core of a loop. The host has few registers, and spends them better on a small loop within a large one.

import type { Node, Region } from './flow-graph.ts';

/** A way back to the head is cold if another is taken this many times as often. */
const COLD = 4;

export interface Loop {
  readonly head: Node;
  /** The nodes that go back to the head often, and with no call on the way. */
  readonly tails: readonly Node[];
  /** As a bit for each, the registers whose values at the head are read on those ways. */
  readonly registers: number;
}

/** Undefined unless `head` is reached again without passing another entry. */
export function loopAt(head: Node, { nodes }: Region): Loop | undefined {
  const body = [head];
  for (let rank = head.rank + 1; rank < nodes.length; rank++) {
    if (body.includes(nodes[rank].dominator!)) body.push(nodes[rank]);
  }
  const closers = body.filter((node) => node.successors.includes(head));
  if (closers.length === 0) return undefined;
  const turns = closers.map(({ step }) => step.ways.find(({ to }) => to === head.step.pc)!.times);
  const tails = closers.filter(({ step }, at) => turns[at] * COLD >= Math.max(...turns) && !step.isCall);

  const neededAt = new Map<Node, number>();
  body.reverse().forEach((node) => {
    let needed = tails.includes(node) ? 0 : undefined;
    node.successors.forEach((next) => neededAt.has(next) && (needed = (needed ?? 0) | neededAt.get(next)!));
    if (needed !== undefined) neededAt.set(node, (needed & ~node.step.writes) | node.step.reads);
  });
  return { head, tails, registers: neededAt.get(head) ?? 0 };
}
