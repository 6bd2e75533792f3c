// What the user has changed in a run. Each change is an input, which every replay makes again at the same moment.

import type { Simulation } from '../simulation/simulation.ts';
import { isBefore, type Moment } from './moment.ts';
import type { Progress } from './progress.ts';

export interface Change {
  readonly description: string;
  /** Between two instructions of this process. */
  readonly moment: Moment;
  readonly pid: number;
  /** False if it has raised a fault, and must be tried again when the process goes on. */
  attempt(simulation: Simulation): boolean;
  /** The part that must wait until the kernel has finished this iteration of its main loop. */
  finish?(simulation: Simulation): void;
}

export class Changes {
  /** Oldest first. */
  all: readonly Change[] = [];
  /** How many of them this replay has made. */
  private made = 0;
  private unfinished: Change[] = [];
  private attemptedAt = -1;
  private replay!: { simulation: Simulation; progress: Progress };

  get areAllMade(): boolean {
    return this.made === this.all.length && this.unfinished.length === 0;
  }

  rewind(simulation: Simulation, progress: Progress): void {
    this.replay = { simulation, progress };
    this.made = 0;
    this.unfinished = [];
    this.attemptedAt = -1;
  }

  onResume(): void {
    const next = this.all[this.made];
    if (!next || next.moment.sequence > this.replay.progress.now.sequence) return;
    const { machine } = this.replay.simulation;
    machine.pauseAt(Math.max(next.moment.instructions, machine.inspect.instructions), () => this.makeThoseDue());
  }

  /** Call it between two instructions. */
  makeThoseDue(): void {
    const { simulation, progress } = this.replay;
    for (let change; (change = this.all[this.made]); this.made++) {
      const { now, pid } = progress;
      if (isBefore(now, change.moment)) return this.onResume();
      // Once a trap has been raised, nothing more can happen until the kernel has served it.
      if (change.pid !== pid || this.attemptedAt === now.sequence) return;
      const isMade = change.attempt(simulation);
      if (!isMade || change.finish) this.attemptedAt = now.sequence;
      if (!isMade) return;
      if (change.finish) this.unfinished.push(change);
    }
  }

  betweenSteps(): void {
    if (this.unfinished.length > 0) this.unfinished.shift()!.finish!(this.replay.simulation);
  }
}
