// One whole run of a plan, with whatever is attached to watch it. Every host comes through here.

import type { MachineHost } from '../../machine/machine.ts';
import { reportAdvice } from './advice.ts';
import type { Attach, Attachment } from './attachment.ts';
import { drive, type Driver } from './drive.ts';
import { recordFuture } from './future.ts';
import { type InputSource, rereadable } from './input.ts';
import type { Plan } from './plan.ts';
import { describeDeadlock, reportKills, reportOrphans } from './reports.ts';
import { type Result, Simulation } from './simulation.ts';

export interface Host extends Driver {
  readonly write: MachineHost['write'];
  /** Takes the lines that explain a kill or a deadlock. */
  readonly report: (message: string) => void;
  readonly inputIsTerminal?: () => boolean;
  /** It may wait, as for output to drain. */
  readonly onPause?: (simulation: Simulation) => void | Promise<void>;
}

/** If the plan's policy needs the future, a first run records it, and `input` gives the same input again. */
export async function settle(
  plan: Plan,
  host: Pick<Host, keyof Driver | 'inputIsTerminal'>,
): Promise<{ plan: Plan; input: InputSource }> {
  if (!plan.needsFuture) return { plan, input: host.input };
  const tape = rereadable(host.input, host.inputIsTerminal ?? (() => false));
  const { nextUse, follow, instructions } = await recordFuture(plan, { ...host, input: tape.fromStart() });
  const prepare = (simulation: Simulation): void => (plan.prepare?.(simulation), follow(simulation));
  const overrides = { ...plan.overrides, nextUse };
  return { plan: { ...plan, overrides, prepare, foreseenInstructions: instructions }, input: tape.fromStart() };
}

export async function execute(request: Plan, host: Host, attachers: readonly Attach[] = []): Promise<Result> {
  const { signal } = host;
  const { plan, input } = await settle(request, host);
  const simulation = new Simulation(plan, host.write);
  reportKills(simulation, host.report);
  reportAdvice(simulation, host.report);
  reportOrphans(simulation, host.report);
  const attachments: Attachment[] = [];
  for (const attach of attachers) attachments.push(await attach(simulation));

  let result: Result;
  try {
    const pause = async (): Promise<unknown> => (await host.onPause?.(simulation), host.pause());
    const outcome = await drive(simulation, { input, signal, pause });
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
