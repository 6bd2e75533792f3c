// The control and status registers that user mode can reach: fcsr with its two fields, and three counters.

import type { Board } from '../board.ts';
import type { Instruction } from '../encoding/decode.ts';
import { Csr } from '../encoding/registers.ts';
import { FCSR, MODE_SHIFT } from '../fpu/registers.ts';
import type { Hart } from './hart.ts';

const FIELDS: Record<number, [shift: number, mask: number] | undefined> = {
  [Csr.fflags]: [0, 0x1f],
  [Csr.frm]: [MODE_SHIFT, 0x7],
  [Csr.fcsr]: [0, 0xff],
};
const HIGH_HALF = Csr.cycleh - Csr.cycle;

/** Returns false, with nothing done, if there is no such register or it may not be written. */
export function accessCsr({ op, rd, rs1, imm: number }: Instruction, hart: Hart, board: Board): boolean {
  const { registers: x, floats } = hart;
  const field = FIELDS[number];
  if (field === undefined) {
    const counter = number & ~HIGH_HALF;
    if (counter < Csr.cycle || counter > Csr.instret || op.startsWith('csrrw') || rs1 !== 0) return false;
    const count = counter === Csr.instret ? board.instructions : board.cycles;
    x[rd] = number === counter ? count : count / 2 ** 32;
    return true;
  }
  const [shift, mask] = field;
  const old = (floats[FCSR] >> shift) & mask;
  const operand = op.endsWith('i') ? rs1 : x[rs1];
  const value = op.startsWith('csrrw') ? operand : op.startsWith('csrrs') ? old | operand : old & ~operand;
  floats[FCSR] ^= ((old ^ value) & mask) << shift;
  x[rd] = old;
  hart.usesFloats = true;
  return true;
}
