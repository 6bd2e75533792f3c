import type { Plan } from './plan.ts';
import type { Simulation } from './simulation.ts';

/** Enough to make a run again. */
export interface Recording {
  readonly plan: Plan;
  readonly inputs: readonly Uint8Array[];
}

/** Call it before the first step. Its inputs grow as the run reads them. */
export function recordingOf(simulation: Simulation): Recording {
  const inputs: Uint8Array[] = [];
  simulation.onInput = (bytes) => inputs.push(bytes.slice());
  return { plan: simulation.plan, inputs };
}
