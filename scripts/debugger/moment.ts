// A moment of a run. As runs are deterministic, it names the same state in every replay.

export interface Moment {
  readonly instructions: number;
  /** The kernel's events so far. */
  readonly events: number;
  /** A count that orders moments. It counts the kernel's events, and the machine's traps, resumptions, disk requests and changes to page tables. */
  readonly sequence: number;
  /** The kernel's lines and returns so far, if they are being counted. */
  readonly steps?: number;
  /** In the middle of the kernel's work, and not before an instruction. */
  readonly inKernel: boolean;
}

export const START: Moment = { instructions: 0, events: 0, sequence: 0, inKernel: true };

/** The first at which a program is about to run, after that many instructions. */
export const atInstruction = (instructions: number): Moment => ({ ...START, instructions, inKernel: false });

export const isBefore = (a: Moment, b: Moment): boolean =>
  (a.instructions - b.instructions || a.sequence - b.sequence || (a.steps ?? NaN) - (b.steps ?? NaN)) < 0;
