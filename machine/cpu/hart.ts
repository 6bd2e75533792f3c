// The state of the one hardware thread while it runs user code.

import type { Trap } from '../hardware.ts';

export const NO_RESERVATION = -1;

export class Hart {
  readonly registers = new Int32Array(32);
  /** Signed, like the registers, which keeps it a small integer for the host. */
  pc = 0;
  /** The physical address that the last `lr.w` reserved. */
  reservation = NO_RESERVATION;
}

/** Executes until an instruction traps, the count of instructions is `untilInstruction`, or `untilCycle` has come. */
export interface Engine {
  run(untilInstruction: number, untilCycle: number): Trap | undefined;
}
