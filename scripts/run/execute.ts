// One whole run of a plan, with whatever is attached to watch it. The command and the library both come through here.

import type { MachineHost } from '../../machine/machine.ts';
import { reportAdvice } from '../events/advice.ts';
import { loadPolicy } from '../policy/load.ts';
import type { Attach, Attachment } from './attachment.ts';
import { drive, type Driver } from './drive.ts';
import { recordFuture } from './future.ts';
import { type InputSource, rereadable } from './input.ts';
import type { Plan } from './plan.ts';
import { describeDeadlock, reportKills } from './reports.ts';
import { type Result, Simulation } from './simulation.ts';

export interface Host extends Omit<Driver, 'onPause'> {
  readonly write: MachineHost['write'];
  /** Takes the lines that explain a kill or a deadlock. */
  readonly report: (message: string) => void;
  readonly inputIsTerminal?: () => boolean;
  readonly onPause?: (simulation: Simulation) => void | Promise<void>;
}

/** A policy that is named by a path is the user's own. Any other is the kernel's to find, even a student's kernel. */
async function withPolicy(plan: Plan): Promise<{ plan: Plan; needsFuture: boolean }> {
  const given = plan.overrides?.policy;
  if (typeof given === 'object') return { plan, needsFuture: given.needsFuture ?? false };
  const isPath = /[\\/]|\.[cm]?[jt]s\b/.test(plan.settings.policy);
  const counted = isPath ? new (await import('./counted-policy.ts')).CountedPolicy(plan.workLimit) : undefined;
  const policy = await loadPolicy(plan.settings.policy, counted?.importer).catch((error: unknown) => {
    if (isPath || !plan.kernel) throw error;
  });
  const overrides = isPath && policy ? { ...plan.overrides, policy } : plan.overrides;
  const prepare = counted ? (simulation: Simulation): void => counted.follow(simulation) : plan.prepare;
  return { plan: { ...plan, overrides, prepare }, needsFuture: policy?.needsFuture ?? false };
}

/** Finds the plan's policy. If that needs the future, a first run records it, and `input` gives the same input again. */
export async function settle(
  request: Plan,
  host: Pick<Host, 'input' | 'signal' | 'inputIsTerminal'>,
): Promise<{ plan: Plan; input: InputSource }> {
  const { plan, needsFuture } = await withPolicy(request);
  if (!needsFuture) return { plan, input: host.input };
  const tape = rereadable(host.input, host.inputIsTerminal ?? (() => false));
  const { nextUse, follow } = await recordFuture(plan, { input: tape.fromStart(), signal: host.signal });
  const prepare = (simulation: Simulation): void => (plan.prepare?.(simulation), follow(simulation));
  return { plan: { ...plan, overrides: { ...plan.overrides, nextUse }, prepare }, input: tape.fromStart() };
}

export async function execute(request: Plan, host: Host, attachers: readonly Attach[] = []): Promise<Result> {
  const { signal } = host;
  const { plan, input } = await settle(request, host);
  const simulation = new Simulation(plan, host.write);
  reportKills(simulation, host.report);
  reportAdvice(simulation, host.report);
  const attachments: Attachment[] = [];
  for (const attach of attachers) attachments.push(await attach(simulation));

  let result: Result;
  try {
    const outcome = await drive(simulation, { input, signal, onPause: () => host.onPause?.(simulation) });
    for (const attachment of attachments) attachment.stopped?.(outcome);
    if (outcome === 'deadlocked') host.report(describeDeadlock(simulation));
    result = simulation.finish(outcome);
  } catch (error) {
    for (const attachment of attachments) await attachment.close?.(undefined, error);
    throw error;
  }
  for (const attachment of attachments) await attachment.close?.(result);
  return result;
}
