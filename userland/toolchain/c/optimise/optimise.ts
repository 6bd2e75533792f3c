// The optimisations, in order. None adds, drops or reorders a load or a store, or an assignment to a variable.

import type { Procedure } from '../ir/ir.ts';
import { removeDeadCode } from './dead-code.ts';
import { hoistInvariants } from './invariants.ts';
import { shortenJumps } from './jumps.ts';
import { reuseValues } from './reuse.ts';
import { foldSymbols } from './symbols.ts';

export function optimise(procedure: Procedure): void {
  removeDeadCode(procedure);
  reuseValues(procedure);
  removeDeadCode(procedure);
  hoistInvariants(procedure);
  foldSymbols(procedure);
  shortenJumps(procedure);
}
