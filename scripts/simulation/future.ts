// MIN in the kernel takes its future from a first, recorded run. The second run faults at other moments, so neither
// its clock nor its page ids match the first's. What does match is each process's own sequence of references.

import type { PageId } from '../../kernel/replacement/policy.ts';
import { PAGES_PER_INSTRUCTION } from '../../kernel/vm/fault-gate.ts';
import { drive, type Driver } from './drive.ts';
import { FutureUses } from './future-uses.ts';
import type { Plan } from './plan.ts';
import { Positions } from './positions.ts';
import { Simulation } from './simulation.ts';

export interface Future {
  /** For the kernel option of that name. */
  readonly nextUse: (page: PageId) => number;
  readonly instructions: number;
  /** Keeps track of "now" in a run of the same plan. Call it before the first step; a replay may call it again. */
  follow(simulation: Simulation): void;
}

async function recordUses(plan: Plan, driver: Driver): Promise<{ uses: FutureUses; instructions: number }> {
  const { frames, allocation } = plan.settings;
  const uses = new FutureUses(Math.max(PAGES_PER_INSTRUCTION, allocation === 'global' ? frames >> 1 : 0));
  const simulation = new Simulation({ ...plan, overrides: { ...plan.overrides, policy: 'clock' } }, () => {});
  const positions = new Positions(simulation, (pid, spans) => uses.add(pid, spans), uses.pagesPerInterval);
  simulation.onKernelEvent((event) => {
    if (event.type === 'fault' && event.access === 'store') uses.expectCopy(event.pid, positions.of(event.pid));
  });
  await drive(simulation, driver);
  return { uses, instructions: simulation.machine.inspect.instructions };
}

export async function recordFuture(plan: Plan, driver: Driver): Promise<Future> {
  const { uses, instructions } = await recordUses(plan, driver);
  let positions: Positions;
  /** For each page of this run, its id in the first. */
  const counterparts = new Map<PageId, PageId>();
  return {
    instructions,
    follow(simulation) {
      counterparts.clear();
      positions = new Positions(simulation, (pid, spans) => {
        for (const { page, first } of spans) {
          const counterpart = uses.anchorAt(pid, first);
          if (counterpart !== undefined) counterparts.set(page, counterpart);
        }
      });
    },
    nextUse(page) {
      const counterpart = counterparts.get(page);
      return counterpart === undefined ? Infinity : uses.nextUse(counterpart, (pid) => positions.of(pid));
    },
  };
}
