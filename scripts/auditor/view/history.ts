// The latest steps of the machine and events of the kernel, in one numbering. A finding shows some of them.

import type { KernelEvent } from '../../../kernel/events.ts';
import type { MachineEvent } from '../../../machine/events.ts';
import type { Call } from '../model/call.ts';
import type { ProcessModel } from '../model/process.ts';

/** `before` and `bits` are the frame and rights that an entry gave and gives, or 0. */
export type Observation =
  | MachineEvent
  | { readonly type: 'entry'; readonly pageNumber: number; readonly before: number; readonly bits: number }
  | { readonly type: 'call'; readonly call: Call }
  | { readonly type: 'result'; readonly call: Call; readonly result: number }
  | { readonly type: 'start'; readonly program: string }
  | { readonly type: 'signal'; readonly signal: number };

export type Row = { readonly id: number; readonly event: number } & (
  | { readonly observation: Observation; readonly process: ProcessModel | undefined }
  | { readonly announced: KernelEvent }
);

const KEPT = 16_384;

export class History {
  /** The kernel's events so far. */
  events = 0;
  /** Called as each row is added, in the middle of the kernel's work, so that a stack shows where. */
  onRow: ((id: number) => void) | undefined = undefined;
  private count = 0;
  private readonly items: (Observation | KernelEvent)[] = [];
  private readonly sources: (ProcessModel | 'kernel' | undefined)[] = [];

  /** Oldest first. */
  get rows(): Row[] {
    const rows: Row[] = [];
    for (let id = this.count, event = this.events; id > Math.max(0, this.count - KEPT); id--) {
      const [item, process] = [this.items[(id - 1) % KEPT], this.sources[(id - 1) % KEPT]];
      if (process === 'kernel') rows.push({ id, event: event--, announced: item as KernelEvent });
      else rows.push({ id, event, observation: item as Observation, process });
    }
    return rows.reverse();
  }

  add(observation: Observation, process?: ProcessModel): void {
    this.put(observation, process);
  }

  announce(event: KernelEvent): void {
    this.events++;
    this.put(event, 'kernel');
  }

  private put(item: Observation | KernelEvent, source: ProcessModel | 'kernel' | undefined): void {
    const index = this.count++ % KEPT;
    this.items[index] = item;
    this.sources[index] = source;
    this.onRow?.(this.count);
  }
}
