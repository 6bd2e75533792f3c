// Setting the translator up takes longer than a short program takes to interpret, so it waits until it is worth it.

import type { Board } from '../board.ts';
import type { Engine } from '../cpu/hart.ts';
import type { Trap } from '../hardware.ts';
import type { Translator } from './translator.ts';

export class LateTranslator implements Engine {
  translator: Translator | undefined = undefined;

  constructor(
    private readonly board: Board,
    private readonly interpreter: Engine,
    private readonly firstInstruction: number,
    private readonly make: () => Translator,
  ) {}

  run(untilInstruction: number, untilCycle: number): Trap | undefined {
    if (this.board.instructions < this.firstInstruction) {
      return this.interpreter.run(Math.min(untilInstruction, this.firstInstruction), untilCycle);
    }
    return (this.translator ??= this.make()).run(untilInstruction, untilCycle);
  }
}
