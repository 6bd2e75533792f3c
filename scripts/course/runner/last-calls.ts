// Makes a failed trial again with the student's files traced, to tell of the last calls of their functions.

import { addressOf, type PageNumber } from '../../../machine/hardware.ts';
import { Auditor } from '../../auditor/auditor.ts';
import type { Subject } from '../../auditor/finding.ts';
import { nameOfSubject } from '../../auditor/post-mortem.ts';
import type { Simulation } from '../../simulation/simulation.ts';
import { CallLog, type Concern } from '../../simulation/kernel-code/call-log.ts';
import type { Tracer } from '../../simulation/kernel-code/tracer.ts';
import type { Replay } from './failures.ts';

/** Of the kernel's steps before the failure. */
const NEAR_THE_END = 2000;

/** Keeps `concern.frame` at the frame that the page was last mapped to. */
function followPage(simulation: Simulation, auditor: Auditor, { pid, pageNumber }: Subject, concern: Concern): void {
  simulation.onMachineEvent((event) => {
    if (event.type !== 'resume' || auditor.view.runningPid !== pid) return;
    const { mapping } = simulation.machine.inspect.explain(addressOf(pageNumber as PageNumber));
    concern.frame = mapping?.frame ?? concern.frame;
  });
}

/** `stepsLeft` tells how far the replay is from the failure. */
export function lastCalls(tracer: Tracer, subject: Subject, stepsLeft: () => number, replay: Replay): string[] {
  const concern = { pageNumber: subject.pageNumber, frame: subject.frame };
  const log = new CallLog(tracer, concern, () => stepsLeft() < NEAR_THE_END);
  try {
    replay((simulation) => {
      const auditor = new Auditor(simulation);
      if (subject.pageNumber !== undefined) followPage(simulation, auditor, subject, concern);
    });
  } catch {
    // The same failure.
  }
  return log.describe(nameOfSubject({ pageNumber: subject.pageNumber, frame: subject.frame }));
}
