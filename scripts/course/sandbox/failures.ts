// Puts what ended a trial into words, with the line of the kernel at which it happened.

import { Auditor } from '../../audit/auditor.ts';
import type { AuditFinding } from '../../audit/finding.ts';
import type { Simulation } from '../../run/simulation.ts';
import type { Files } from '../files.ts';
import { OverBudget } from './meter.ts';
import { ProbeFailure } from './probing.ts';
import type { Failure } from './protocol.ts';

const KERNEL_FRAME = /^\s+at (?:.* \()?(kernel\/[\w/.-]+\.ts:\d+):\d+\)?$/gm;
const LABELS = new Map([
  ['KernelPanic', 'kernel panic: '],
  ['MachineCheck', ''],
  ['Error', ''],
]);

/** Innermost first, leaving out `panic` itself. */
const placesIn = (stack: string): string[] =>
  [...stack.matchAll(KERNEL_FRAME)].map(([, place]) => place).filter((place) => !place.startsWith('kernel/panic.ts'));

/** What was thrown may be the kernel's own object, whose every property may be a trap. */
export function explain(error: unknown, own: Files): Failure {
  try {
    const { name, message = error, stack = '', cause } = Object(error);
    const places = placesIn(`${cause?.stack ?? stack}`);
    const [innermost] = places;
    const yours = places.find((place) => Object.hasOwn(own, place.split(':')[0]));
    if (error instanceof OverBudget || error instanceof ProbeFailure) {
      return {
        kind: error instanceof OverBudget ? 'limit' : 'probe',
        message: `${yours ? `${yours}: ` : ''}${message}`,
      };
    }
    const label = LABELS.get(name) ?? `${name ?? 'thrown'}: `;
    const caller = yours && yours !== innermost ? ` (reached from ${yours})` : '';
    return { kind: 'crash', message: `${innermost ? `${innermost}: ` : ''}${label}${message}${caller}` };
  } catch {
    return { kind: 'crash', message: 'the kernel threw something that cannot be read' };
  }
}

/** A stack at every event would be too slow, so `replay` makes the run again for the few that the finding tells of. */
export function tell(finding: AuditFinding, replay: (listen: (simulation: Simulation) => void) => void): Failure {
  const places = new Map<number, string>();
  try {
    replay((simulation) => {
      new Auditor(simulation).history.onRow = (row) => {
        if (finding.history.some(({ id }) => id === row)) places.set(row, placesIn(`${new Error().stack}`)[0]);
      };
    });
  } catch {
    // The replay has reached the finding.
  }
  return { kind: 'audit', rule: finding.rule, message: finding.describe(places), event: finding.event };
}
