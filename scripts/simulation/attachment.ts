import type { Result, Simulation } from './simulation.ts';

/** Something that watches a run from before its first step, such as the log, the recorder, the auditor or the report. */
export interface Attachment {
  /** The run has stopped; the kernel has not been shut down yet. */
  stopped?(outcome: Result['outcome']): void;
  /** The last call. `result` is undefined if the run ended with `error`, as in a panic. */
  close?(result: Result | undefined, error?: unknown): void | Promise<void>;
}

export type Attach = (simulation: Simulation) => Attachment | Promise<Attachment>;
