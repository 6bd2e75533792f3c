// What the page of `pagelab sim --report` is given to show.

export interface Slot {
  readonly page: string;
  readonly used: boolean;
  readonly dirty: boolean;
  /** The policy's own, such as a count. */
  readonly note?: string;
}

export interface ReferenceStep {
  readonly page: string;
  readonly isWrite: boolean;
  readonly outcome: 'hit' | 'soft-fault' | 'fault' | 'free';
  /** Where the page is now. */
  readonly frame?: number;
  readonly victim?: string;
  readonly reason?: string;
  /** How many pages were written back during this step. */
  readonly writes: number;
  /** By frame; null for an empty one. */
  readonly slots: readonly (Slot | null)[];
  readonly hand?: number;
  /** The policy's lists of pages, oldest first. */
  readonly lists: Readonly<Record<string, readonly string[]>>;
  readonly values: Readonly<Record<string, number | string>>;
}

export interface StepTable {
  readonly policy: string;
  readonly frames: number;
  /** Whether the policy looks at use bits. */
  readonly needsUseBits: boolean;
  readonly steps: readonly ReferenceStep[];
}

interface Result {
  readonly policy: string;
  readonly frames: number;
  readonly hits: number;
  readonly faults: number;
  readonly writes: number;
  readonly policyMisses: number | null;
}

/** Belady's anomaly: more frames, and yet more faults. */
export interface Anomaly {
  readonly policy: string;
  readonly smaller: Pick<Result, 'frames' | 'faults'>;
  readonly larger: Pick<Result, 'frames' | 'faults'>;
}

export interface SimReport {
  readonly title: string;
  readonly references: number;
  readonly pages: number;
  readonly results: readonly Result[];
  readonly anomalies: readonly Anomaly[];
  readonly workingSet: readonly { readonly window: number; readonly meanSize: number }[];
  /** Empty for a long trace. */
  readonly tables: readonly StepTable[];
}
