// Finds out, for each virtual register, what it may not share a machine register with, and what it would like to.

import { failOnCrowding, type Liveness } from '../ir/flow.ts';
import { isVirtual, NONE, type BasicBlock, type Procedure, type Register } from '../ir/ir.ts';
import { ALL_FLOATING, bitOf, FRAME_POINTER } from '../ir/machine.ts';
import { LIMITS } from '../limits.ts';

/** A virtual register, and later those merged with it. */
export interface Web {
  readonly isFloating: boolean;
  mergedInto: Web | undefined;
  /** Those that hold another value at the same time. There may be repeats. */
  readonly conflicts: Web[];
  forbidden: number;
  /** The machine registers that it is copied to or from. */
  preferred: number;
  /** How often it is read or written, with loops counting for more. */
  weight: number;
  /** How many instructions it lives through. */
  span: number;
  register: Register;
}

export interface Copy {
  readonly to: Web;
  readonly from: Web;
  readonly weight: number;
}

const TURNS_PER_LOOP = 8;

/** A guess at how often it runs. */
export const weightOf = ({ loopDepth }: BasicBlock): number => TURNS_PER_LOOP ** Math.min(loopDepth, 6);

export const outlivesCall = ({ forbidden }: Web): boolean => (forbidden & ALL_FLOATING) !== 0;

export function findConflicts(procedure: Procedure, { atEnd }: Liveness): { webs: Map<Register, Web>; copies: Copy[] } {
  const webs = new Map<Register, Web>();
  const copies: Copy[] = [];
  let pairs = 0;
  function webOf(register: Register): Web {
    if (!webs.has(register))
      webs.set(register, {
        isFloating: procedure.floatRegisters.has(register),
        mergedInto: undefined,
        conflicts: [],
        forbidden: procedure.growsStack ? bitOf(FRAME_POINTER) : 0,
        preferred: 0,
        weight: 0,
        span: 0,
        register: NONE,
      });
    return webs.get(register)!;
  }

  for (const block of procedure.blocks) {
    const weight = weightOf(block);
    const live = new Set(atEnd[block.index].map(webOf));
    let liveMachine = 0;
    for (const { operation, result, inputs, clobbers } of block.instructions.toReversed()) {
      // The two sides of a copy hold the same value, so that alone is no conflict.
      const source = operation === 'move' ? inputs[0] : NONE;
      const from = isVirtual(source) ? webOf(source) : undefined;
      const to = isVirtual(result) ? webOf(result) : undefined;
      const overwritten = to || result === NONE ? clobbers : bitOf(result);
      if (to) live.delete(to);
      for (const web of live) {
        web.span++;
        if (web === from) continue;
        web.forbidden |= overwritten;
        if (to?.isFloating !== web.isFloating) continue;
        web.conflicts.push(to);
        to.conflicts.push(web);
      }
      if ((pairs += live.size) > LIMITS.conflicts) failOnCrowding(procedure);
      if (to) {
        to.weight += weight;
        to.forbidden |= liveMachine;
        if (from) copies.push({ to, from, weight });
        else if (source !== NONE) to.preferred |= bitOf(source);
      } else if (from) {
        from.preferred |= overwritten;
      }
      liveMachine &= ~overwritten;
      for (const input of inputs) {
        if (!isVirtual(input)) liveMachine |= bitOf(input);
        else live.add(webOf(input));
        if (isVirtual(input)) webOf(input).weight += weight;
      }
    }
  }
  return { webs, copies };
}
