// A moment of a run. As runs are deterministic, it names the same state in every replay.

export interface Moment {
  readonly instructions: number;
  /** The kernel's events so far. */
  readonly events: number;
  /** At the announcement of the latest event, and not before an instruction that follows it. */
  readonly inKernel: boolean;
}

export const START: Moment = { instructions: 0, events: 0, inKernel: true };

export const isBefore = (a: Moment, b: Moment): boolean =>
  (a.instructions - b.instructions || a.events - b.events || Number(b.inKernel) - Number(a.inKernel)) < 0;
