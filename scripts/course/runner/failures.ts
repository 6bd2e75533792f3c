// Puts what ended a trial into words, with the line of the kernel at which it happened.

import type { Auditor } from '../../auditor/auditor.ts';
import { placesOf, type PostMortem, postMortemOf } from '../../auditor/post-mortem.ts';
import type { Files } from '../../common/files.ts';
import type { Simulation } from '../../simulation/simulation.ts';
import { describeStack, type KernelPlace, nameOfPlace, placesIn, stackOf } from '../../simulation/kernel-code/stack.ts';
import { OverBudget } from './meter.ts';
import { ProbeFailure } from './probing.ts';
import type { Failure } from './protocol.ts';

/** It leaves room for the story and the stack. */
const MAX_CAUSE = 2000;
const LABELS = new Map([
  ['KernelPanic', 'kernel panic: '],
  ['MachineCheck', ''],
  ['Error', ''],
]);

/** Makes the run again, after letting `listen` at it. */
export type Replay = (listen: (simulation: Simulation) => void) => void;

/** What was thrown may be the kernel's own object, whose every property may be a trap. */
function causeOf(error: unknown, own: Files): Failure & { stack: KernelPlace[] } {
  try {
    const { name, message: whole = error } = Object(error);
    const message = `${whole}`.slice(0, MAX_CAUSE);
    const stack = placesIn(stackOf(error));
    const [innermost, yours] = [stack[0], stack.find(({ file }) => Object.hasOwn(own, file))].map(
      (place) => place && nameOfPlace(place),
    );
    if (error instanceof OverBudget || error instanceof ProbeFailure) {
      return {
        kind: error instanceof OverBudget ? 'limit' : 'probe',
        message: `${yours ? `${yours}: ` : ''}${message}`,
        stack,
      };
    }
    const label = LABELS.get(name) ?? `${name ?? 'thrown'}: `;
    const caller = yours && yours !== innermost ? ` (reached from ${yours})` : '';
    return { kind: 'crash', message: `${innermost ? `${innermost}: ` : ''}${label}${message}${caller}`, stack };
  } catch {
    return { kind: 'crash', message: 'the kernel threw something that cannot be read', stack: [] };
  }
}

/** With no `replay`, it is only the cause: no stack, no story of a crash, and no lines in that of a finding. */
export function explain(
  error: unknown,
  own: Files,
  auditor: Auditor | undefined,
  replay: Replay | undefined,
): { failure: Failure; story?: PostMortem } {
  const finding = auditor?.finding;
  const { stack, ...cause } = causeOf(finding ?? error, own);
  const failure: Failure = finding ? { kind: 'audit', rule: finding.rule, message: finding.message } : cause;
  if (!replay) return { failure };

  const story = auditor && failure.kind !== 'probe' ? postMortemOf(auditor, error) : undefined;
  // A run that used up its budget would take as long again.
  const places =
    story && failure.kind !== 'limit' ? placesOf(story, replay, ({ stack }) => placesIn(`${stack}`)) : undefined;
  const lines = [finding ? '' : failure.message, story?.describe(places), ...describeStack(stack)];
  return { failure: { ...failure, message: lines.filter(Boolean).join('\n') }, story };
}
