// MIN in the kernel takes its future from a first, recorded run.

import type { PageId } from '../../kernel/replacement/policy.ts';
import type { Driver } from './drive.ts';
import type { Plan } from './plan.ts';
import type { Simulation } from './simulation.ts';

export interface Future {
  /** For the kernel option of that name. */
  readonly nextUse: (page: PageId) => number;
  /** Keeps track of "now" in a run of the same plan. Call it before the first step; a replay may call it again. */
  follow(simulation: Simulation): void;
}

export async function recordFuture(plan: Plan, driver: Driver): Promise<Future> {
  throw new Error(`not written yet ${plan} ${driver}`);
}
