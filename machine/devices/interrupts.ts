// The three devices that can interrupt, and when the next of them will: the timer, the console and the disk.

import type { Board } from '../board.ts';
import type { Disk } from './disk.ts';

export class Interrupts {
  /** The cycle from which the timer interrupts. */
  alarm = Infinity;
  /** How many bytes the console has been asked for, until the host answers. */
  inputWanted: number | undefined = undefined;
  /** The host's answer, until the kernel takes it. */
  input: Uint8Array | undefined = undefined;

  constructor(
    private readonly board: Board,
    private readonly disk: Disk,
  ) {}

  /** The cycle from which an interrupt is pending, if the kernel does nothing until then. */
  nextAt(): number {
    const { disk } = this;
    disk.catchUp();
    return disk.completed.length > 0 || this.input !== undefined ? 0 : Math.min(this.alarm, disk.doneAt);
  }

  wait(): boolean {
    const { board } = this;
    if (this.inputWanted !== undefined) return true;
    const next = this.nextAt();
    if (next === Infinity) return false;
    if (next > board.cycles) {
      board.idleCycles += next - board.cycles;
      board.cycles = next;
      this.disk.catchUp();
    }
    return true;
  }
}
