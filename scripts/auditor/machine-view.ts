// A run as the machine and the system calls show it. The debugger and the report use it for a kernel that has no
// inspector and announces no paging.

import type { FrameView, ProcessView } from '../../kernel/inspect.ts';
import { KERNEL_PID, noUsage, type Pid } from '../../kernel/process/process.ts';
import { makeRegion, pageRange, type Region } from '../../kernel/vm/interface.ts';
import { type Frame, PAGE_SIZE, type PageNumber } from '../../machine/hardware.ts';
import type { Simulation } from '../simulation/simulation.ts';
import type { Subject } from './finding.ts';
import type { ProcessModel } from './model/process.ts';
import type { SpaceModel } from './model/space.ts';
import { Observer } from './observer.ts';
import { type HistoryLine, historyOf } from './view/history-lines.ts';
import { Paging } from './view/paging.ts';

function regionsOf(space: SpaceModel): ProcessView['regions'] {
  const shown: ProcessView['regions'][number][] = [];
  for (const { start, end, kind: name, rights: protection, isShared: shared = false, object } of space.regions.all) {
    let first = name === 'stack' ? Math.max(start, space.stackLow) : start;
    // The model has a region for each time that the heap has grown.
    const last = shown.at(-1);
    if (name === 'heap' && last?.name === name && last.end === start && last.protection === protection)
      first = shown.pop()!.start;
    if (first < end)
      shown.push({
        ...makeRegion(pageRange(first, end), { name: name as Region['name'], protection, shared }),
        object: object?.name,
      });
  }
  return shown;
}

/** The machine does not show these facts about a process. */
const UNKNOWN = { waitsOn: [], nice: 0, usage: noUsage(), pc: 0, registers: [], quota: undefined, swappedOut: false };

const describeProcess = ({ shownPid, parent, program, state, space, call }: ProcessModel): ProcessView => ({
  ...UNKNOWN,
  pid: shownPid as Pid,
  parent: (parent?.shownPid ?? KERNEL_PID) as Pid,
  program,
  state: state === 'ended' ? 'zombie' : 'ready',
  waitsFor: call && `${call.name} to return`,
  pageTable: space.table?.root as Frame,
  resident: space.table?.entries.size ?? 0,
  regions: state === 'ended' ? [] : regionsOf(space),
});

export class MachineView {
  readonly paging: Paging;

  constructor(
    simulation: Simulation,
    private readonly observer: Observer,
  ) {
    this.paging = new Paging(simulation, observer);
  }

  /** Makes a view for a run with no auditor. It reports no finding. Call it before the run starts. */
  static watch(simulation: Simulation): MachineView {
    const observer = new Observer(simulation, () => {});
    simulation.onKernelEvent((event) => observer.onKernelEvent(event));
    simulation.onMachineEvent((event) => observer.onMachineEvent(event));
    return new MachineView(simulation, observer);
  }

  /** The process that is running, or that trapped last. */
  get runningPid(): number | undefined {
    return this.observer.modeSwitches.running?.shownPid;
  }

  /** How many frames for user pages the page tables reach now. */
  get framesMapped(): number {
    return this.observer.parts.tables.framesMapped;
  }

  /** The swap slots that have ever been written. Only the kernel knows which of them are still in use. */
  get slotsWritten(): ReadonlySet<number> {
    return this.observer.parts.storage.slotsWritten;
  }

  /** A kill shows only when the parent has waited, so a process that is `ready` here may be dead. */
  processes(): ProcessView[] {
    return [...this.observer.parts.processTable.all].filter(({ shownPid }) => shownPid).map(describeProcess);
  }

  mappingsOfFrame(frame: number): FrameView['mappings'] {
    return this.observer.parts.tables
      .entriesFor(frame)
      .map(({ table, pageNumber }) => ({ pid: table.process.shownPid as Pid, pageNumber: pageNumber as PageNumber }));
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
