// Serves the watchers of one move: asks the machine for what they need to see, and gathers their stop messages.

import type { ReferenceObserver } from '../../machine/events.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Stop, StopMessage, Watcher } from './move.ts';

export class WatcherHooks {
  private readonly cancels: (() => void)[] = [];
  /** The tests of stores that have been seen, to make once they have happened. */
  private afterStores: (() => StopMessage)[] = [];
  private cancelAfterStores: (() => void) | undefined;
  private isClosed = false;

  /** `inUserMode` is called between two instructions, with a function that gives the stop message there. */
  constructor(
    private readonly machine: Machine,
    private readonly watchers: readonly Watcher[],
    private readonly inUserMode: (stopMessage: (isNewInstruction: boolean) => StopMessage, stop?: Stop) => void,
  ) {
    const hooked = watchers.filter(({ onInstruction }) => onInstruction);
    const before = (pc: number): void =>
      this.offer((isNew) => (isNew ? this.poll(({ onInstruction }) => onInstruction?.(pc)) : undefined));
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
  poll(ask: (watcher: Watcher) => StopMessage): StopMessage {
    let stopMessage: StopMessage;
    const add = (message: StopMessage): StopMessage =>
      (stopMessage = stopMessage && message ? `${stopMessage}\n${message}` : stopMessage || (message ?? stopMessage));
    if (this.afterStores.length > 0) for (const test of this.afterStores.splice(0)) add(test());
    for (const watcher of this.watchers) add(ask(watcher));
    return stopMessage;
  }

  /** If `stop` is given, it is the stop to make, in place of an ordinary arrival with that message. */
  pauseAt(instructions: number, stopMessage: () => StopMessage, stop?: Stop): void {
    if (instructions < this.machine.inspect.instructions) return;
    this.cancels.push(this.machine.pauseAt(instructions, () => this.offer(stopMessage, stop)));
  }

  close(): void {
    this.isClosed = true;
    this.cancelAfterStores?.();
    for (const cancel of this.cancels) cancel();
  }

  private offer(stopMessage: (isNewInstruction: boolean) => StopMessage, stop?: Stop): void {
    if (!this.isClosed) this.inUserMode(stopMessage, stop);
  }

  private watchStores({ onStore, bytes, seesLoads }: Watcher): void {
    const { machine } = this;
    const observer: ReferenceObserver = (address, frame, access, size, byKernel) => {
      const test = (access === 'store' || (seesLoads && access === 'load')) && onStore!(address, frame, size);
      if (!test) return;
      this.afterStores.push(test);
      // The kernel's own store is tested at the next event that counts in a moment.
      if (byKernel) return;
      this.cancelAfterStores?.();
      const settle = (): void => this.offer(() => this.poll(() => undefined));
      this.cancelAfterStores = machine.pauseAt(machine.inspect.instructions + 1, settle);
    };
    this.cancels.push(
      bytes ? machine.watchMemory(bytes.address, bytes.size, observer) : machine.observeReferences(observer),
    );
  }
}
