// The JavaScript by which regions call each other: for a call of the program's, and for a jump to another region.
// Whatever cannot go on returns its pc to the dispatcher, through all the regions that wait for it.

import type { CodePage, Plan } from './code-page.ts';
import { BUDGET, LAST_EXIT, TRANSFERS } from './dispatcher.ts';
import type { Node, Region } from './flow-graph.ts';
import { exit, TRANSFER_BITS, type Path } from './path.ts';
import { calleesOf } from './instruction-info.ts';
import { followsPages } from './tracker.ts';

/** A jump to another region takes the host's stack too, so a loop over several has to start afresh now and then. */
const DEEPEST = 64;
const TAKE_TALLY = `budget = tally[${BUDGET}], transfers = tally[${TRANSFERS}]`;

export const stubName = (pc: number): string => `stub${pc >>> 0}_`;
export const pageName = ({ base }: CodePage): string => `page${base >>> 12}_`;

/** Not 0 if the page has left the TLB, or no longer holds this code. */
export const pageIsGone = (page: CodePage): string => `fetch[${page.base >>> 12}] ^ ${pageName(page)}.shortcut`;

const runAt = (pc: number): string => `${stubName(pc)}.run(${pc}, depth)`;
const runIfThere = (pc: number): string =>
  `(fetch[${pc >>> 12}] === ${stubName(pc)}.page.shortcut ? ${runAt(pc)} : ${pc})`;

/** The table of entries' numbers has a place for each even address from here on. */
export const originOf = ({ pages }: Region): number => Math.min(...pages.map(({ base }) => base));
export const entryAtPc = (region: Region): string => `entryNumbers[pc - (${originOf(region)}) >> 1]`;

/** A region that has to tell of its references lies on one page. */
function arrive({ tracking, region }: Plan): string {
  const guard = tracking.cacheShape?.index === 'vivt' ? 'if (mayFetch(pc)) ' : '';
  return followsPages(tracking) ? `${guard}enterPage(${pageName(region.pages[0])}, budget);` : '';
}

export const prologue = (plan: Plan): string =>
  `if (depth === ${DEEPEST}) return pc;
var ${TAKE_TALLY}, uncounted = 0; pc |= 0; ${plan.stubs.size > 0 ? 'depth = depth + 1 | 0;' : ''} ${arrive(plan)}`;

/** Returns whether the path goes on, once the call has returned. */
export function call(node: Node, path: Path, plan: Plan): boolean {
  const { step } = node;
  const callees = calleesOf(step).filter((pc) => plan.stubs.has(pc));
  path.save();
  if (callees.length === 0) {
    path.write(exit(node, step.kind === 'jal' ? step.target : 'pc', path.uncounted));
    return false;
  }
  path.count();
  path.write(`tally[${BUDGET}] = budget; tally[${TRANSFERS}] = transfers;`);
  const enter = (pc: number): string =>
    `pc = ${plan.stubs.get(pc)!.page === step.page ? runAt(pc) : runIfThere(pc)} | 0;`;
  if (step.kind === 'jal') {
    path.write(enter(step.target));
  } else {
    const cases = callees.map((pc) => `case ${pc}: ${enter(pc)} break;`);
    path.write(`switch (pc) { ${cases.join(' ')} default: ${exit(node, 'pc', 0)} }`);
  }
  // All of this runs whether or not the call has returned, so that none of it can surprise the host later.
  path.write(`${TAKE_TALLY}; if (pc ^ ${step.next} | ${pageIsGone(step.page)}) return pc;`);
  if (plan.region.byAddress.has(step.next)) path.write(arrive(plan));
  return true;
}

/** `exits` are where the region's jumps may lead. */
export function epilogue({ number, stubs }: Plan, exits: ReadonlySet<number>): string {
  const cases = [...exits].filter((pc) => stubs.has(pc)).map((pc) => `case ${pc}: return ${runIfThere(pc)};`);
  return `tally[${BUDGET}] = budget - (uncounted >> 8 & 255) | 0;
tally[${TRANSFERS}] = transfers + (uncounted & ${TRANSFER_BITS}) | 0;
tally[${LAST_EXIT}] = uncounted >>> 24 | ${number << 8};
${cases.length > 0 ? `switch (pc) { ${cases.join('\n')} }` : ''}
return pc;`;
}
