// Runs a simulation to its end, pausing now and then so that the host can see a Ctrl-C and show progress.

import type { InputSource } from './input.ts';
import type { Outcome, Simulation } from './simulation.ts';

export interface Driver {
  readonly input: InputSource;
  readonly signal?: AbortSignal;
  /** Lets the host see to its own events. */
  readonly pause: () => Promise<unknown>;
}

const PAUSE_EVERY_MS = 50;
// The host's clock is slow beside a short step, so it is read only after this much work.
const STEPS_BETWEEN_LOOKS = 256;
const INSTRUCTIONS_BETWEEN_LOOKS = 100_000;

/** Steps until something other than 'running' comes up, or the time is over. */
function runForAWhile(simulation: Simulation): ReturnType<Simulation['step']> {
  const { inspect } = simulation.machine;
  const until = Date.now() + PAUSE_EVERY_MS;
  do {
    const enough = inspect.instructions + INSTRUCTIONS_BETWEEN_LOOKS;
    for (let steps = 0; steps < STEPS_BETWEEN_LOOKS && inspect.instructions < enough; steps++) {
      const progress = simulation.step();
      if (progress !== 'running') return progress;
    }
  } while (Date.now() < until);
  return 'running';
}

export async function drive(simulation: Simulation, { input, signal, pause }: Driver): Promise<Outcome> {
  const { machine } = simulation;
  let giveUpWaiting: (() => void) | undefined;
  const onAbort = (): void => giveUpWaiting?.();
  signal?.addEventListener('abort', onAbort);
  try {
    for (let lastPause = Date.now(); !signal?.aborted;) {
      const progress = runForAWhile(simulation);
      if (progress === 'needs-input') {
        const bytes = await new Promise<Uint8Array | undefined>((resolve, reject) => {
          giveUpWaiting = () => resolve(undefined);
          Promise.resolve(input(machine.inputWanted!)).then(resolve, reject);
        });
        if (bytes) simulation.supplyInput(bytes);
        if (Date.now() - lastPause < PAUSE_EVERY_MS) continue;
      } else if (progress !== 'running') {
        return progress;
      }
      await pause();
      lastPause = Date.now();
    }
    return 'interrupted';
  } finally {
    signal?.removeEventListener('abort', onAbort);
  }
}
