// Turns the machine's events into the steps of paging: faults, changes to mappings, and disk traffic.
// The events have the names and fields of the kernel's own, as far as the machine can know them.

import type { Area, FaultKind, KernelEvent } from '../../../kernel/events.ts';
import { KERNEL_PID, type Pid } from '../../../kernel/process/process.ts';
import type { MachineEvent } from '../../../machine/events.ts';
import { type DiskBlock, type Frame, frameOf, type PageNumber, pageOf, Pte } from '../../../machine/hardware.ts';
import type { Simulation } from '../../simulation/simulation.ts';
import type { Observer } from '../observer.ts';
import { leafTablesUnder } from './table-walk.ts';

type Place = { readonly pid: Pid; readonly pageNumber: PageNumber };

export type PagingEvent = Readonly<
  | (Extract<KernelEvent, { type: 'fault' }> & Place)
  | ({ type: 'fault-done'; frame: Frame; kind: FaultKind; cycles: number } & Place)
  | ({ type: 'map' | 'protect' | 'unmap'; frame: Frame; writable: boolean } & Place)
  | { type: 'zero-fill'; frame: Frame }
  | { type: 'frame-copy'; frame: Frame; from: Frame }
  | { type: 'page-in' | 'write-back'; frame: Frame; area: Area; block: DiskBlock }
  | { type: 'page-in-done' | 'write-back-done'; frame: Frame; failed: boolean }
>;

/** `before` and `after` are the page-table entry, or 0 while the page is not mapped. */
function eventsOfEntry(place: Place, before: number, after: number): PagingEvent[] {
  const event = (type: 'map' | 'protect' | 'unmap', entry: number): PagingEvent[] =>
    entry === 0 ? [] : [{ type, ...place, frame: frameOf(entry), writable: (entry & Pte.WRITE) !== 0 }];
  const keepsFrame = before !== 0 && after !== 0 && frameOf(before) === frameOf(after);
  return keepsFrame ? event('protect', after) : [...event('unmap', before), ...event('map', after)];
}

export class Paging {
  constructor(
    private readonly simulation: Simulation,
    private readonly observer: Observer,
  ) {}

  areaOf(block: number): Area {
    return block < this.simulation.machineOptions.swapBlocks ? 'swap' : 'file';
  }

  /** The steps of paging in one event of the machine. Call it while that event is being announced. */
  eventsIn(event: MachineEvent): PagingEvent[] {
    switch (event.type) {
      case 'trap': {
        if (event.trap.cause !== 'page-fault') return [];
        const { address, access } = event.trap;
        const pid = (this.observer.modeSwitches.running?.shownPid ?? KERNEL_PID) as Pid;
        return [{ type: 'fault', pid, pageNumber: pageOf(address), address, access, pc: event.pc }];
      }
      case 'word-write': {
        const place = this.placeOfWord(event.frame, event.index);
        const [before, after] = [event.before, event.value].map((word) => (word & Pte.VALID ? word : 0));
        return place ? eventsOfEntry(place, before, after) : [];
      }
      case 'frame-zero':
        return event.frame < this.simulation.machineOptions.frames ? [{ type: 'zero-fill', frame: event.frame }] : [];
      case 'frame-copy':
        return [{ type: 'frame-copy', frame: event.to, from: event.from }];
      case 'disk-submit':
      case 'disk-done':
        return event.request.frames.map((frame, index) => {
          const type = event.request.direction === 'read' ? 'page-in' : 'write-back';
          const block = (event.request.block + index) as DiskBlock;
          return event.type === 'disk-done'
            ? { type: `${type}-done`, frame, failed: event.failed }
            : { type, frame, area: this.areaOf(block), block };
        });
    }
    return [];
  }

  /** The page whose entry is that word, in the page tables that the kernel names for its processes. */
  placeOfWord(frame: number, index: number): Place | undefined {
    for (const { pid, pageTable, state } of this.simulation.inspectProcesses()) {
      const leaf = state !== 'zombie' && leafTablesUnder(this.simulation, pageTable).find((it) => it.frame === frame);
      if (leaf) return { pid, pageNumber: (leaf.firstPage + index) as PageNumber };
    }
    return undefined;
  }

  /**
   * Passes on every step of the run, with the end of each fault. Call it before the run starts.
   * It asks nothing of the kernel, so the pages of a new page table are mapped when a process first runs in it.
   */
  listen(listener: (event: PagingEvent) => void): void {
    const { inspect } = this.simulation.machine;
    const faults = new Map<Pid, { pageNumber: PageNumber; cycle: number }>();
    const fills = new Map<Frame, { kind: FaultKind; cycle: number }>();
    const pass = (event: PagingEvent): void => {
      const cycle = inspect.cycles;
      listener(event);
      if (event.type === 'fault') faults.set(event.pid, { pageNumber: event.pageNumber, cycle });
      if (event.type === 'zero-fill') fills.set(event.frame, { kind: 'zero-fill', cycle });
      if (event.type === 'frame-copy') fills.set(event.frame, { kind: 'copied', cycle });
      if (event.type === 'page-in') fills.set(event.frame, { kind: `${event.area}-in`, cycle });
      if (event.type !== 'map' && event.type !== 'protect') return;
      const { pid, pageNumber, frame } = event;
      const [fault, fill] = [faults.get(pid), fills.get(frame)];
      if (fault?.pageNumber !== pageNumber) return;
      faults.delete(pid);
      const kind = fill && fill.cycle >= fault.cycle ? fill.kind : 'resident';
      listener({ type: 'fault-done', pid, pageNumber, frame, kind, cycles: cycle - fault.cycle });
    };

    // The changes wait until the view has taken in the whole of the machine's event.
    const changes: PagingEvent[] = [];
    this.observer.parts.tables.listeners.push(({ process }, pageNumber, before, after) =>
      changes.push(...eventsOfEntry({ pid: process.shownPid, pageNumber } as Place, before, after)),
    );
    this.simulation.onMachineEvent((event) => {
      const mayChangeTables = event.type === 'word-write' || event.type === 'resume';
      for (const each of mayChangeTables ? changes.splice(0) : this.eventsIn(event)) pass(each);
    });
  }
}
