// Makes a plan of what a command or the library asks for, by finding its kernel and its policy.

import { setImmediate } from 'node:timers/promises';
import { allocationNamed } from '../../../kernel/allocation/registry.ts';
import { Kernel } from '../../../kernel/kernel.ts';
import { loadPolicy } from './policy/load.ts';
import type { Attach } from '../attachment.ts';
import { blaming } from '../configure.ts';
import { execute, type Host } from '../execute.ts';
import { LEAST_WORK_LIMIT, limitFor, Watchdog } from '../kernel-code/watchdog.ts';
import type { Plan } from '../plan.ts';
import type { Settings } from '../settings.ts';
import type { Result, Simulation } from '../simulation.ts';

/** With no kernel, it is for the built-in one. */
export type Request = Omit<Plan, 'kernel'> & Partial<Pick<Plan, 'kernel'>>;

export function checkAllocation({ allocation }: Settings): void {
  blaming('--allocation', () => allocationNamed(allocation));
}

/** A policy that is named by a path is the user's own. Any other is the kernel's to find, even a student's kernel. */
export async function planOf(request: Request): Promise<Plan> {
  checkAllocation(request.settings);
  const plan = { ...request, kernel: request.kernel ?? Kernel };
  const given = plan.overrides?.policy;
  if (typeof given === 'object') return { ...plan, needsFuture: given.needsFuture };
  const isPath = /[\\/]|\.[cm]?[jt]s\b/.test(plan.settings.policy);
  const watchdog = isPath ? new Watchdog(LEAST_WORK_LIMIT) : undefined;
  const policy = await loadPolicy(plan.settings.policy, watchdog).catch((error: unknown) => {
    if (isPath || !request.kernel) throw error;
  });
  const overrides = isPath && policy ? { ...plan.overrides, policy } : plan.overrides;
  const follow = ({ machine }: Simulation): void =>
    watchdog!.follow(machine.inspect, plan.workLimit ?? limitFor(machine.hardware));
  const prepare = watchdog ? follow : plan.prepare;
  return { ...plan, overrides, prepare, needsFuture: policy?.needsFuture };
}

export const carryOut = async (
  request: Request,
  host: Omit<Host, 'pause'>,
  attachers?: readonly Attach[],
): Promise<Result> => execute(await planOf(request), { ...host, pause: setImmediate }, attachers);
