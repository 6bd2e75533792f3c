// Watches a kernel from outside, and stops at the first rule that it breaks.

import { Signal } from '../../kernel/process/ending.ts';
import type { Outcome, Simulation } from '../simulation/simulation.ts';
import { AuditFinding } from './finding.ts';
import { fatalSignals } from './judges/ending-judge.ts';
import { judgeDeadlock } from './judges/sleep-judge.ts';
import { MachineView } from './machine-view.ts';
import { Observer } from './observer.ts';
import type { Charge } from './rules.ts';
import type { History } from './view/history.ts';
import { storyOf } from './view/story.ts';

export class Auditor {
  /** The first finding stays, and is thrown again at every later event, even if the kernel catches it. */
  finding: AuditFinding | undefined;
  readonly view: MachineView;
  readonly history: History;
  private readonly observer: Observer;

  /** Make it before the first step. `onFinding` is called just before a finding is first thrown. */
  constructor(
    simulation: Simulation,
    private readonly onFinding?: (finding: AuditFinding) => void,
  ) {
    const observer = (this.observer = new Observer(simulation, (charge) => this.stop(charge)));
    this.view = new MachineView(observer);
    this.history = observer.parts.history;
    simulation.onKernelEvent((event) => {
      this.rethrow();
      observer.onKernelEvent(event);
    });
    simulation.onMachineEvent((event) => {
      this.rethrow();
      observer.onMachineEvent(event);
    });
  }

  /** The most frames for user pages that the page tables of processes have reached at once, when one was about to run. */
  get peakFrames(): number {
    return this.observer.turns.peakFrames;
  }

  /** The same for the frames that hold those tables. */
  get peakTableFrames(): number {
    return this.observer.turns.peakTableFrames;
  }

  /** Once the run has finished: what the first program passed to exit, or 128 plus the signal that it had earned. */
  get status(): number {
    const [first] = this.observer.parts.roster.first;
    return first.exitStatus ?? 128 + (fatalSignals(first)[0] ?? Signal.SIGKILL);
  }

  /** Call this when the run has stopped, before the kernel is shut down. */
  checkStop(outcome: Outcome): void {
    this.rethrow();
    const { roster, endings } = this.observer.parts;
    const living = [...roster.all].filter(({ state }) => state !== 'ended');
    if (outcome === 'finished') for (const process of living) endings.judgeKill(process, undefined);
    const charge = outcome === 'deadlocked' && judgeDeadlock(living, endings);
    if (charge) this.stop(charge);
  }

  private rethrow(): void {
    if (this.finding) throw this.finding;
  }

  private stop(charge: Charge): never {
    const { rule, seen, process, pageNumber, frame } = charge;
    const subject = { pid: process?.shownPid, pageNumber, frame };
    this.finding = new AuditFinding(rule, seen, subject, this.history.events, storyOf(this.history.rows, charge));
    this.onFinding?.(this.finding);
    throw this.finding;
  }
}
