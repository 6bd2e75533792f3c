// Sends a jump to a jump straight to the final target.

import { pruneBlocks } from '../ir/flow.ts';
import { lastOf, type BasicBlock, type Procedure } from '../ir/ir.ts';

/** Enough for real programs, and it stops at an empty endless loop. */
const MOST_HOPS = 16;

function finalTarget(block: BasicBlock): BasicBlock {
  for (let hops = 0; hops < MOST_HOPS && block.instructions[0].operation === 'jump'; hops++)
    [block] = lastOf(block).targets;
  return block;
}

export function shortenJumps(procedure: Procedure): void {
  for (const last of procedure.blocks.map(lastOf).reverse())
    if (last.operation !== 'jumpTo') last.targets = last.targets.map(finalTarget);
  pruneBlocks(procedure);
}
