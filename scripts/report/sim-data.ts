// What the page of `pagelab sim --report` is given to show.

import type { Anomaly, Result } from '../sim/results.ts';
import type { StepTable } from '../sim/steps.ts';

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
