// Whom the report listens to: the kernel if it tells of its memory, and otherwise the machine.

import type { KernelEvent } from '../../kernel/events.ts';
import type { Inspector } from '../../kernel/inspect.ts';
import type { PageId } from '../../kernel/replacement/policy.ts';
import type { Frame } from '../../machine/hardware.ts';
import type { Simulation } from '../simulation/simulation.ts';
import { Narrator } from './narrator.ts';

/** The machine sees that a frame is copied, but not for whom. */
export type ReportEvent =
  | KernelEvent
  | {
      readonly type: 'frame-copy';
      readonly from: Frame;
      readonly frame: Frame;
      readonly page: PageId;
      readonly original: PageId;
    };

export interface Witness {
  readonly inspect: Omit<Inspector, 'describesMemory'>;
  /** Only for the machine, which cannot tell which of the other frames are free. */
  readonly framesMapped?: number;
  listen(listener: (event: ReportEvent) => void): void;
}

export function witnessOf(simulation: Simulation): Witness {
  // A kernel may lack its inspector, or the question, which the first release did not have.
  const inspect = simulation.kernel.inspect as Partial<Inspector> | undefined;
  if (!inspect?.frame || inspect.describesMemory?.() === false) return new Narrator(simulation);
  return { inspect: simulation.kernel.inspect, listen: (listener) => simulation.onKernelEvent(listener) };
}
