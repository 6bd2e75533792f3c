// The state of the one hardware thread while it runs user code.

import { FCSR } from '../fpu/registers.ts';
import { FLOAT_WORDS, type Trap } from '../hardware.ts';

export const NO_RESERVATION = -1;

export class Hart {
  readonly registers = new Int32Array(32);
  /** Laid out as in a context. With a buffer of its own, so that it can also be seen as doubles. */
  readonly floats = new Int32Array(new ArrayBuffer(4 * FLOAT_WORDS));
  /** False, with `floats` all zeros, until the running context first computes with them, loads one or uses fcsr. */
  usesFloats = false;
  /** Signed, like the registers, which keeps it a small integer for the host. */
  pc = 0;
  /** The physical address that the last `lr.w` reserved. */
  reservation = NO_RESERVATION;

  loadFloats(saved: Int32Array | undefined): void {
    if (saved !== undefined) {
      this.floats.set(saved);
      this.floats[FCSR] &= 0xff;
    } else if (this.usesFloats) {
      this.floats.fill(0);
    }
    this.usesFloats = saved !== undefined;
  }
}

/** Executes up to a trap, a breakpoint, the count of instructions `untilInstruction`, or the time `untilCycle`. */
export interface Engine {
  run(untilInstruction: number, untilCycle: number): Trap | undefined;
}
