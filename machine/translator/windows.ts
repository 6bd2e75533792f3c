// Loads and stores that lie close to one register, as on a stack or in a record, share one look at the shortcuts.
// If they turn out to lie on two pages, the first bails out; and once it is assisted, each looks for itself.

import type { Node } from './flow-graph.ts';
import { placeOf, SEVERAL_PAGES } from './profile.ts';
import type { InstructionInfo } from './instruction-info.ts';
import { LOADS, STORES } from './templates.ts';

export interface Window {
  /** The local that holds the index of its first cell. */
  readonly name: string;
  readonly base: number;
  /** Of each cell, in bytes. */
  readonly size: number;
  /** The offsets of its first and last cells from the base. */
  first: number;
  last: number;
  isForStores: boolean;
}

const sizeOf = ({ kind, op }: InstructionInfo): number =>
  kind === 'load' ? LOADS[op].size : kind === 'store' ? STORES[op].size : 0;

const dataPageOf = ({ page, pc }: InstructionInfo): number => page.profile.dataPages[placeOf(pc)];

const isInLine = ({ base, size, first }: Window, step: InstructionInfo): boolean =>
  step.rs1 === base && sizeOf(step) === size && ((step.imm - first) & (size - 1)) === 0;

export const covers = (window: Window, step: InstructionInfo): boolean =>
  isInLine(window, step) &&
  step.imm >= window.first &&
  step.imm <= window.last &&
  (window.isForStores || step.kind === 'load');

/** A window for `node` and the accesses after it that have always used the same page. Undefined if it is alone. */
export function windowFrom(node: Node): Window | undefined {
  const { rs1: base, imm } = node.step;
  const page = dataPageOf(node.step);
  const size = sizeOf(node.step);
  if (size === 0 || page === SEVERAL_PAGES) return undefined;
  const window = { name: `w${node.rank}`, base, size, first: imm, last: imm, isForStores: false };
  let members = 0;
  new Set([node]).forEach(({ step, successors }, _, reached) => {
    if (dataPageOf(step) === page && isInLine(window, step)) {
      members++;
      window.first = Math.min(window.first, step.imm);
      window.last = Math.max(window.last, step.imm);
      window.isForStores ||= step.kind === 'store';
    }
    if ((step.writes & (1 << base)) === 0) successors.forEach((next) => next.isEntry || reached.add(next));
  });
  return members > 1 ? window : undefined;
}
