// Serves the watchers of one move: asks the machine for what they need to see, and gathers their verdicts.

import type { ReferenceObserver } from '../../machine/events.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Verdict, Watcher } from './move.ts';

export class Lookout {
  private readonly cancels: (() => void)[] = [];
  /** The tests of stores that have been seen, to make once they have happened. */
  private afterStores: (() => Verdict)[] = [];
  private cancelAfterStores: (() => void) | undefined;
  private isClosed = false;

  /** `inUserMode` is called between two instructions, with a function that gives the verdict there. */
  constructor(
    private readonly machine: Machine,
    private readonly watchers: readonly Watcher[],
    private readonly inUserMode: (verdict: (isNewInstruction: boolean) => Verdict) => void,
  ) {
    const hooked = watchers.filter(({ onInstruction }) => onInstruction);
    const before = (pc: number): void =>
      this.offer((isNew) => (isNew ? this.verdictOf(({ onInstruction }) => onInstruction?.(pc)) : undefined));
    if (hooked.some(({ addresses }) => !addresses)) {
      this.cancels.push(machine.beforeEachInstruction(before));
    } else {
      for (const pc of new Set(hooked.flatMap(({ addresses }) => addresses!))) {
        this.cancels.push(machine.breakAt(pc, () => before(pc)));
      }
    }
    for (const watcher of watchers) if (watcher.onStore) this.watchStores(watcher);
  }

  /** Every watcher is asked, as some keep track of things. */
  verdictOf(ask: (watcher: Watcher) => Verdict): Verdict {
    let verdict: Verdict;
    const add = (words: Verdict): Verdict =>
      (verdict = verdict && words ? `${verdict}\n${words}` : verdict || (words ?? verdict));
    if (this.afterStores.length > 0) for (const test of this.afterStores.splice(0)) add(test());
    for (const watcher of this.watchers) add(ask(watcher));
    return verdict;
  }

  pauseAt(instructions: number, verdict: () => Verdict): void {
    if (instructions < this.machine.inspect.instructions) return;
    this.cancels.push(this.machine.pauseAt(instructions, () => this.offer(verdict)));
  }

  close(): void {
    this.isClosed = true;
    this.cancelAfterStores?.();
    for (const cancel of this.cancels) cancel();
  }

  private offer(verdict: (isNewInstruction: boolean) => Verdict): void {
    if (!this.isClosed) this.inUserMode(verdict);
  }

  private watchStores({ onStore, bytes, seesLoads }: Watcher): void {
    const { machine } = this;
    const observer: ReferenceObserver = (address, frame, access, size, byKernel) => {
      const test = (access === 'store' || (seesLoads && access === 'load')) && onStore!(address, frame, size);
      if (!test) return;
      this.afterStores.push(test);
      // The kernel's own store is tested at its next beat.
      if (byKernel) return;
      this.cancelAfterStores?.();
      const settle = (): void => this.offer(() => this.verdictOf(() => undefined));
      this.cancelAfterStores = machine.pauseAt(machine.inspect.instructions + 1, settle);
    };
    this.cancels.push(
      bytes ? machine.watchMemory(bytes.address, bytes.size, observer) : machine.observeReferences(observer),
    );
  }
}
