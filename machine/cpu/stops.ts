// Where a debugger looks in on user mode. Its callbacks run inside `cpu.run`, unseen by the kernel and the counters.

import type { Board } from '../board.ts';
import type { VirtualAddress } from '../hardware.ts';

export type InstructionHook = (pc: VirtualAddress) => void;

export class Stops {
  nextPauseAt = Infinity;
  watchesEachInstruction = false;
  private pauses: { readonly count: number; readonly callback: () => void }[] = [];
  private hooks: readonly InstructionHook[] = [];

  constructor(private readonly board: Board) {}

  pauseAt(count: number, callback: () => void): () => void {
    if (!Number.isInteger(count) || count < this.board.instructions) {
      throw new RangeError(`cannot pause at instruction ${count}: ${this.board.instructions} have been executed`);
    }
    const pause = { count, callback };
    this.setPauses([...this.pauses, pause].sort((a, b) => a.count - b.count));
    return () => this.setPauses(this.pauses.filter((other) => other !== pause));
  }

  addHook(hook: InstructionHook): () => void {
    const own: InstructionHook = (pc) => hook(pc);
    this.setHooks([...this.hooks, own]);
    return () => this.setHooks(this.hooks.filter((other) => other !== own));
  }

  pause(): void {
    while (this.nextPauseAt <= this.board.instructions) {
      const [due, ...later] = this.pauses;
      this.setPauses(later);
      due.callback();
    }
  }

  beforeInstruction(pc: VirtualAddress): void {
    for (const hook of this.hooks) hook(pc);
  }

  private setPauses(pauses: Stops['pauses']): void {
    this.pauses = pauses;
    this.board.hasNewOrders = true;
    this.nextPauseAt = pauses[0]?.count ?? Infinity;
  }

  private setHooks(hooks: readonly InstructionHook[]): void {
    this.hooks = hooks;
    this.board.hasNewOrders = true;
    this.watchesEachInstruction = hooks.length > 0;
  }
}
