// For a kernel that says nothing of its memory: tells what the machine sees, in the events that ours would announce.

import type { FaultKind, KernelEvent } from '../../kernel/events.ts';
import { KERNEL_PID, type Pid } from '../../kernel/process/process.ts';
import type { MachineEvent } from '../../machine/events.ts';
import {
  type DiskBlock,
  type Frame,
  frameOf,
  type MemoryTrap,
  type PageNumber,
  pageOf,
  type VirtualAddress,
} from '../../machine/hardware.ts';
import { MachineView, type SeenMapping } from '../auditor/machine-view.ts';
import type { Simulation } from '../simulation/simulation.ts';
import { Sightings } from './sightings.ts';
import type { ReportEvent, Witness } from './witness.ts';

/** What the rest of a kernel announces. Anything about memory would now be told twice. */
const PASSED_ON = new Set('spawn exec exit switch sleep wake syscall syscall-done stack-grow oom'.split(' '));

const isSamePlace = (a: SeenMapping, b: SeenMapping): boolean => a.pid === b.pid && a.pageNumber === b.pageNumber;

export class Narrator implements Witness {
  readonly inspect: Sightings;
  private readonly view: MachineView;
  private tell: (event: ReportEvent) => void = () => {};
  /** By frame: the entries that have been told of, and how and when it was last filled. */
  private readonly mappings = new Map<Frame, SeenMapping[]>();
  private readonly fills = new Map<Frame, { kind: FaultKind; cycle: number }>();
  private readonly faults = new Map<Pid, { pageNumber: PageNumber; cycle: number }>();
  /** Each process's page table, when it was last looked at. */
  private roots = new Map<number | undefined, number | undefined>();
  private readonly spawned = new Set<number>();
  private running: Pid | undefined;
  private mayHaveNewTables = true;

  constructor(private readonly simulation: Simulation) {
    this.view = MachineView.watch(simulation);
    this.inspect = new Sightings(simulation, this.view);
    simulation.onKernelEvent((event) => PASSED_ON.has(event.type) && this.passOn(event));
    simulation.onMachineEvent((event) => this.see(event));
  }

  get framesMapped(): number {
    return this.view.framesMapped;
  }

  listen(listener: (event: ReportEvent) => void): void {
    this.tell = listener;
  }

  private passOn(event: KernelEvent): void {
    if (event.type === 'spawn') this.spawned.add(event.pid);
    if (event.type === 'switch') this.running = event.pid;
    this.tell(event);
  }

  private see(event: MachineEvent): void {
    switch (event.type) {
      case 'activate':
        this.mayHaveNewTables = true;
        break;
      case 'resume':
        return this.resumed();
      case 'trap':
        if (event.trap.cause === 'system-call') this.mayHaveNewTables = true;
        return event.trap.cause === 'page-fault' ? this.faulted(event.trap, event.pc) : undefined;
      case 'word-write':
        return new Set([frameOf(event.before), frameOf(event.value)]).forEach((frame) => this.compare(frame));
      case 'frame-zero':
        if (event.frame >= this.simulation.machineOptions.frames) break;
        return this.tell({ type: 'zero-fill', ...this.filled(this.inspect.newPage(event.frame).frame, 'zero-fill') });
      case 'frame-copy': {
        const original = this.inspect.pageIn(event.from).id;
        this.inspect.newPage(event.to);
        return this.tell({ type: 'frame-copy', from: event.from, original, ...this.filled(event.to, 'copied') });
      }
      case 'disk-submit':
      case 'disk-done':
        return this.transferred(event);
    }
  }

  /** A page table is read when its process first runs in it, and forgotten when the process is seen to have ended. */
  private resumed(): void {
    if (!this.mayHaveNewTables) return;
    this.mayHaveNewTables = false;
    const processes = this.view.processes();
    const { pid, parent = KERNEL_PID, program } = processes.find(({ pid }) => pid === this.view.runningPid) ?? {};
    if (pid === undefined) return;
    if (!this.spawned.has(pid))
      this.passOn({ type: 'spawn', pid: pid as Pid, parent: parent as Pid, program: program! });
    if (this.running !== pid) this.passOn({ type: 'switch', pid: pid as Pid });

    const before = this.roots;
    this.roots = new Map(processes.map(({ pid, pageTable }) => [pid, pageTable]));
    if (before.get(pid) === this.roots.get(pid) && [...before].every(([id, root]) => this.roots.get(id) === root))
      return;
    const ownFrames = this.view.mappingsOfProcess(pid).map(({ frame }) => frame as Frame);
    for (const frame of new Set([...this.mappings.keys(), ...ownFrames])) this.compare(frame);
  }

  private faulted({ address, access }: MemoryTrap, pc: VirtualAddress): void {
    const pid = this.running ?? KERNEL_PID;
    this.faults.set(pid, { pageNumber: pageOf(address), cycle: this.simulation.machine.inspect.cycles });
    this.tell({ type: 'fault', pid, address, access, pc });
  }

  private filled(frame: Frame, kind: FaultKind) {
    this.fills.set(frame, { kind, cycle: this.simulation.machine.inspect.cycles });
    return { frame, page: this.inspect.pageIn(frame).id };
  }

  private transferred(event: Extract<MachineEvent, { request: unknown }>): void {
    const isRead = event.request.direction === 'read';
    for (const [index, frame] of event.request.frames.entries()) {
      const block = (event.request.block + index) as DiskBlock;
      const area = this.inspect.areaOf(block);
      if (event.type === 'disk-done') {
        const page = this.inspect.pageIn(frame).id;
        this.tell({ type: isRead ? 'page-in-done' : 'write-back-done', page, frame, failed: event.failed });
      } else if (isRead) {
        this.inspect.read(frame, block);
        this.tell({ type: 'page-in', ...this.filled(frame, `${area}-in`), area, block, again: false });
      } else {
        const page = this.inspect.written(frame, block).id;
        this.tell({ type: 'write-back', page, frame, area, block, clustered: false });
      }
    }
  }

  /** Tells how the entries that lead to the frame have changed. */
  private compare(frame: Frame): void {
    const [before, now] = [this.mappings.get(frame) ?? [], this.view.mappingsOfFrame(frame)];
    if (before.length + now.length === 0) return;
    if (now.length > 0) this.mappings.set(frame, now);
    else this.mappings.delete(frame);
    const page = this.inspect.pageIn(frame).id;
    const place = ({ pid, pageNumber }: SeenMapping) => ({
      pid: pid as Pid,
      pageNumber: pageNumber as PageNumber,
      page,
      frame,
    });

    for (const old of before)
      if (!now.some((each) => isSamePlace(each, old))) this.tell({ type: 'unmap', ...place(old) });
    for (const mapping of now) {
      const old = before.find((each) => isSamePlace(each, mapping));
      if (old?.rights === mapping.rights) continue;
      const { pid, pageNumber } = place(mapping);
      this.inspect.mapped(pid, pageNumber, frame);
      this.tell({ type: old ? 'protect' : 'map', ...place(mapping), writable: mapping.rights.includes('w') });

      const [fault, fill] = [this.faults.get(pid), this.fills.get(frame)];
      if (fault?.pageNumber !== pageNumber) continue;
      this.faults.delete(pid);
      const kind = fill && fill.cycle >= fault.cycle ? fill.kind : 'resident';
      const cycles = this.simulation.machine.inspect.cycles - fault.cycle;
      this.tell({ type: 'fault-done', ...place(mapping), kind, cycles });
    }
  }
}
