// A run as the machine and the system calls show it, in plain data, for a kernel that tells nothing of itself.

import { PAGE_SIZE } from '../../machine/hardware.ts';
import type { Simulation } from '../simulation/simulation.ts';
import type { Subject } from './finding.ts';
import type { Region } from './model/regions.ts';
import type { ProcessModel } from './model/process.ts';
import { Observer } from './observer.ts';
import { historyOf, type HistoryLine } from './view/history-lines.ts';
import { type Entry, letters } from './view/table.ts';

export interface SeenRegion {
  readonly start: number;
  readonly end: number;
  readonly kind: Region['kind'];
  /** As mmap takes it. */
  readonly protection: number;
  readonly shared: boolean;
  readonly file: string | undefined;
}

export interface SeenProcess {
  readonly pid: number | undefined;
  readonly parent: number | undefined;
  readonly program: string;
  /** A kill shows only when the parent has waited, so one that is `alive` may be dead. */
  readonly state: ProcessModel['state'];
  /** The root of its page table, once it has run. */
  readonly pageTable: number | undefined;
  readonly resident: number;
  /** The system call that it is in. */
  readonly call: string | undefined;
  readonly regions: readonly SeenRegion[];
}

/** A valid page-table entry. */
export interface SeenMapping {
  readonly pid: number | undefined;
  readonly pageNumber: number;
  readonly frame: number;
  /** Such as `rw-`. */
  readonly rights: string;
}

function describeMapping({ table, pageNumber, frame, bits }: Entry): SeenMapping {
  return { pid: table.process.shownPid, pageNumber, frame, rights: letters(bits) };
}

function describeProcess({ shownPid: pid, parent, program, state, space, call }: ProcessModel): SeenProcess {
  const shown: SeenRegion[] = [];
  for (const { start, end, kind, rights, isShared = false, object } of state === 'ended' ? [] : space.regions.all) {
    const region = { start, end, kind, protection: rights, shared: isShared, file: object?.name };
    const last = shown.at(-1);
    if (kind === 'stack') region.start = Math.max(start, space.stackLow);
    // The heap grows by an area at a time.
    if (kind === 'heap' && last?.kind === kind && last.end === start && last.protection === rights)
      region.start = shown.pop()!.start;
    if (region.start < end) shown.push(region);
  }
  const [pageTable, resident] = [space.table?.root, space.table?.entries.size ?? 0];
  return { pid, parent: parent?.shownPid, program, state, pageTable, resident, call: call?.name, regions: shown };
}

export class MachineView {
  constructor(private readonly observer: Observer) {}

  /** For a run with no auditor. It judges nothing, and never stops the run. Make it before the first step. */
  static watch(simulation: Simulation): MachineView {
    const observer = new Observer(simulation, () => {});
    simulation.onKernelEvent((event) => observer.onKernelEvent(event));
    simulation.onMachineEvent((event) => observer.onMachineEvent(event));
    return new MachineView(observer);
  }

  /** The process that is running, or that trapped last. */
  get runningPid(): number | undefined {
    return this.observer.modeSwitches.running?.shownPid;
  }

  /** How many frames for user pages the page tables reach now. */
  get framesMapped(): number {
    return this.observer.parts.tables.framesMapped;
  }

  /** The swap slots that have ever been written. Which are still in use, only the kernel knows. */
  get slotsWritten(): ReadonlySet<number> {
    return this.observer.parts.storage.slotsWritten;
  }

  processes(): SeenProcess[] {
    return Array.from(this.observer.parts.processTable.all, describeProcess);
  }

  mappingsOfProcess(pid: number): SeenMapping[] {
    const entries = this.find(pid)?.space.table?.entries.values() ?? [];
    return Array.from(entries, describeMapping).sort((a, b) => a.pageNumber - b.pageNumber);
  }

  mappingsOfFrame(frame: number): SeenMapping[] {
    return this.observer.parts.tables.entriesFor(frame).map(describeMapping);
  }

  /** What the disk has been asked to do to the frame, and has not finished. */
  transferOf(frame: number): 'read' | 'write' | undefined {
    const { storage } = this.observer.parts;
    return storage.isBeingRead(frame) ? 'read' : storage.isBeingWritten(frame) ? 'write' : undefined;
  }

  /** What is at an address of the process, or should be once its page is back. Undefined if it has no memory there. */
  byteAt(pid: number, address: number): number | undefined {
    const space = this.find(pid)?.space;
    const region = space?.regions.at(address >>> 12);
    if (!region) return undefined;
    return (
      this.observer.parts.memory.read(space!, address, 1)?.[0] ??
      space!.contentsAt(region, address >>> 12).bytes[address % PAGE_SIZE]
    );
  }

  /** The last few things that happened to a process, to one of its pages, or to a frame. */
  historyOf({ pid, pageNumber, frame }: Subject): HistoryLine[] {
    const process = pid === undefined ? undefined : this.find(pid);
    return historyOf(this.observer.parts.history.rows, { process, pageNumber, frame });
  }

  private find(pid: number): ProcessModel | undefined {
    return [...this.observer.parts.processTable.all].find(
      ({ shownPid, state }) => shownPid === pid && state !== 'ended',
    );
  }
}
