// Watches a kernel from outside, and stops at the first rule that it breaks. The machine's events are facts.
// The kernel's own say only when things happen and to whom, and are checked against those facts.

import type { KernelEvent } from '../../kernel/events.ts';
import { Register } from '../../kernel/process/process.ts';
import type { MachineEvent } from '../../machine/events.ts';
import type { Frame } from '../../machine/hardware.ts';
import type { Outcome, Result, Simulation } from '../run/simulation.ts';
import { CallMeanings, readCall } from './call-meanings.ts';
import { ConductJudge } from './conduct-judge.ts';
import { DataJudge } from './data-judge.ts';
import { AuditFinding } from './finding.ts';
import { FrameLedger } from './frame-ledger.ts';
import { History } from './history.ts';
import { MappingJudge } from './mapping-judge.ts';
import { PageTables } from './page-tables.ts';
import { ProcessModel } from './process-model.ts';
import type { Violate } from './rules.ts';

const ALL_PAGES = 2 ** 20;
const ECALL_SIZE = 4;
const LOWEST_ERROR = -4095;

export class Auditor {
  /** The first finding stays, and is thrown again at every later event, even if the kernel catches it. */
  finding: AuditFinding | undefined;
  private readonly processes = new Map<number, ProcessModel>();
  private readonly history = new History();
  private readonly tables: PageTables;
  private readonly ledger: FrameLedger;
  private readonly meanings: CallMeanings;
  private readonly mappings: MappingJudge;
  private readonly conduct: ConductJudge;
  private readonly data: DataJudge;
  private running: ProcessModel | undefined;

  /** Make it before the first step. `onFinding` is called just before a finding is first thrown. */
  constructor(
    private readonly simulation: Simulation,
    private readonly onFinding?: (finding: AuditFinding) => void,
  ) {
    const { violate } = this;
    this.tables = new PageTables(simulation.machine.inspect, violate);
    this.ledger = new FrameLedger(simulation, this.tables, violate);
    this.meanings = new CallMeanings(simulation.contents, (process, start, end) =>
      this.tables.doubt(process, start, end),
    );
    this.mappings = new MappingJudge(simulation, this.processes, this.tables, this.ledger, violate);
    this.conduct = new ConductJudge(simulation, this.tables, this.ledger, violate);
    this.data = new DataJudge(simulation.machine.inspect, this.meanings, this.mappings, violate);
    simulation.onKernelEvent((event) => this.onKernelEvent(event));
    simulation.onMachineEvent((event) => this.onMachineEvent(event));
  }

  /** Call this when the run has stopped, before the kernel is shut down. */
  checkStop(outcome: Outcome): void {
    if (this.finding) throw this.finding;
    const views = outcome === 'deadlocked' ? this.simulation.kernel.inspect.processes() : [];
    for (const process of this.processes.values()) {
      if (outcome === 'deadlocked') this.conduct.judgeSleeper(process, views);
      if (outcome === 'finished')
        this.violate('wrong-ending', 'the kernel stopped while the process was still alive', { pid: process.pid });
    }
  }

  checkEnd({ stats: { leaked } }: Result): void {
    if (this.finding) throw this.finding;
    const { frames, swapSlots, kernelFrames } = leaked;
    if (frames === 0 && swapSlots === 0 && kernelFrames === 0) return;
    const views = Array.from({ length: this.simulation.machineOptions.frames }, (_, frame) =>
      this.simulation.kernel.inspect.frame(frame as Frame),
    );
    const subject = {
      frame: views.find((view) => view)?.frame,
      block: swapSlots > 0 ? [...this.ledger.swapInUse][0] : undefined,
    };
    this.violate(
      'leak',
      `${frames} frames, ${swapSlots} swap slots and ${kernelFrames} frames of page tables were still in use`,
      subject,
    );
  }

  /** What the process should see at an address, wherever its page is. Undefined if it has no memory there. */
  byteAt(pid: number, address: number): number | undefined {
    return this.processes.get(pid)?.space.byteAt(address);
  }

  private readonly violate: Violate = (rule, seen, subject) => {
    this.finding = new AuditFinding(rule, seen, subject, this.history.count, this.history.storyOf(subject));
    this.onFinding?.(this.finding);
    throw this.finding;
  };

  private get current(): ProcessModel {
    return this.running ?? this.violate('forged-data', 'user code or memory was used with no process switched in', {});
  }

  private onKernelEvent(event: KernelEvent): void {
    if (this.finding) throw this.finding;
    this.history.add(event);
    this.ledger.note(event);
    switch (event.type) {
      case 'switch':
        this.running = this.processes.get(event.pid);
        break;
      case 'spawn':
        return this.spawned(event.pid, event.parent);
      case 'exec':
        return this.execed(this.current, event.program);
      case 'syscall-done':
        return this.returned(this.current, event.result);
      case 'cow-copy': {
        // A private copy of a file's page stops following the file now, not when the process next runs.
        const area = this.current.space.areaAt(event.pageNumber);
        if (area) this.current.space.contentsAt(area, event.pageNumber, true);
        break;
      }
      case 'file-access':
        return this.data.fileAccessed(this.current, event);
      case 'exit': {
        const process =
          this.processes.get(event.pid) ?? this.violate('wrong-ending', 'it ended twice', { pid: event.pid });
        this.conduct.judgeEnding(process, event.ending, this.running);
        this.tables.forget(process);
        this.processes.delete(event.pid);
      }
    }
  }

  private onMachineEvent(event: MachineEvent): void {
    if (this.finding) throw this.finding;
    const { inspect } = this.simulation.machine;
    switch (event.type) {
      case 'resume':
        this.conduct.beforeRunning(this.current);
        return this.mappings.beforeRunning(this.current);
      case 'trap': {
        const process = this.current;
        process.context = { registers: inspect.registers(), pc: event.pc };
        process.lastTrap = event.trap;
        if (event.trap.cause === 'system-call') process.call = readCall(process, process.context.registers);
        return this.conduct.afterTrap(process, event.trap);
      }
      case 'tlb-fill':
        if (this.simulation.machineOptions.tlb.refill === 'software' && this.running)
          this.tables.of(this.running)?.changed.add(event.page);
        break;
      case 'word-write':
        this.tables.wordChanged(event.frame, event.index, event.value);
        if (event.frame < this.simulation.machineOptions.frames) this.ledger.overwritten(event.frame, 'written to');
        break;
      case 'frame-zero':
        return this.filled(event.frame, 'zeroed');
      case 'frame-copy':
        if (this.ledger.isBeingRead(event.from)) this.ledger.leaveAlone(event.from, 'copied');
        return this.filled(event.to, 'copied into');
      case 'frame-write': {
        const name = this.running?.call?.name;
        this.data.lastFrameWrite = event;
        return name === 'write' || name === 'ftruncate' ? undefined : this.filled(event.frame, 'written to');
      }
      case 'disk-submit':
        return this.ledger.transferBegins(event.request);
      case 'disk-done':
        return this.ledger.transferEnds(event.request, event.failed);
      case 'user-read':
        this.mappings.afterKernelAccess(this.current, event.address, event.frame, 0);
        return this.data.readFromProcess(this.current, event);
      case 'user-write':
        this.mappings.afterKernelAccess(this.current, event.address, event.frame, event.length);
        return this.data.writtenToProcess(this.current, event);
      case 'console-write':
        return this.data.passedOn(this.running, event.bytes, 'printed');
    }
  }

  private filled(frame: number, how: string): void {
    this.ledger.overwritten(frame, how);
    this.tables.frameChanged(frame);
  }

  private spawned(pid: number, parentPid: number): void {
    const [child, parent] = [new ProcessModel(pid, parentPid), this.processes.get(parentPid)];
    if (parent) {
      if (parent.call?.name !== 'clone')
        this.violate('forged-data', `process ${parentPid} got a child that it did not ask for`, { pid });
      this.tables.doubt(parent, 0, ALL_PAGES);
      const { registers, pc } = parent.context!;
      Object.assign(child, { space: parent.space.fork(), files: new Map(parent.files) });
      child.context = {
        registers: registers.with(Register.A0, 0).with(Register.SP, parent.call.args[1] || registers[Register.SP]),
        pc: pc + ECALL_SIZE,
      };
    }
    this.processes.set(pid, child);
    this.followTable(child);
  }

  private execed(process: ProcessModel, program: string): void {
    if (process.context && process.call?.name !== 'execve')
      this.violate('registers', 'the process got a new program that it did not ask for', { pid: process.pid });
    this.tables.forget(process);
    this.meanings.exec(process, program);
    process.context = process.call = undefined;
    this.followTable(process);
  }

  private followTable(process: ProcessModel): void {
    const view = this.simulation.kernel.inspect.processes().find(({ pid }) => pid === process.pid);
    if (view) this.tables.follow(process, view.pageTable);
  }

  private returned(process: ProcessModel, result: number): void {
    const { call, context } = process;
    if (!call || !context) return;
    if (result >= 0 || result < LOWEST_ERROR) this.meanings.apply(process, call, result >>> 0);
    context.registers[Register.A0] = result;
    context.pc += ECALL_SIZE;
    process.call = undefined;
  }
}
