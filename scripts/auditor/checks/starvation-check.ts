// Finds a process that waits for memory while other processes run on and on.
// Load control also keeps a process waiting, so the limit allows every other process a long turn first.

import { CYCLES_PER_SECOND } from '../../../machine/options.ts';
import { grouped } from '../../common/text.ts';
import type { Simulation } from '../../simulation/simulation.ts';
import type { ProcessModel } from '../model/process.ts';
import type { ReportViolation } from '../rules.ts';
import { type EndingCheck, lastSeen, STOPPING } from './ending-check.ts';

const RESUMES_BETWEEN_SCANS = 1000;
// One turn. The labs allow three seconds, and the kernel's own load control gives 0.05 seconds for each frame.
const TURN_SECONDS = 5;
const TURN_SECONDS_PER_FRAME = 0.1;
const TURN_REQUESTS_PER_FRAME = 16;
const TURN_TIME_SLICES = 10;

interface Wait {
  /** The cycle and the count of resumes at the first scan that saw the wait. */
  readonly since: number;
  readonly resumes: number;
  /** The most processes that there have been since then. */
  processes: number;
}

export class StarvationCheck {
  private resumes = 0;
  private readonly waits = new WeakMap<ProcessModel, Wait>();
  /** For a process in a system call: the page that the kernel has faulted on, and has not reached yet. */
  private readonly kernelFaults = new WeakMap<ProcessModel, number>();
  private readonly turnCycles: number;

  constructor(
    private readonly simulation: Simulation,
    private readonly all: ReadonlySet<ProcessModel>,
    private readonly endings: EndingCheck,
    private readonly report: ReportViolation,
  ) {
    const { frames, costs, inject } = simulation.machineOptions;
    const request = costs.diskRequest + costs.diskPage + (inject?.diskJitter ?? 0);
    this.turnCycles =
      (TURN_SECONDS + TURN_SECONDS_PER_FRAME * frames) * CYCLES_PER_SECOND +
      TURN_REQUESTS_PER_FRAME * frames * request +
      TURN_TIME_SLICES * simulation.plan.settings.quantum;
  }

  kernelFaulted(process: ProcessModel | undefined, address: number): void {
    if (process) this.kernelFaults.set(process, address >>> 12);
  }

  /** The process is about to run, or the kernel has reached its memory. */
  progressed(process: ProcessModel): void {
    this.waits.delete(process);
    this.kernelFaults.delete(process);
  }

  resumed(running: ProcessModel): void {
    this.progressed(running);
    if (++this.resumes % RESUMES_BETWEEN_SCANS !== 0) return;
    for (const process of this.all) {
      const wantsToRun = process.state !== 'ended' && (!process.call || this.kernelFaults.has(process));
      if (wantsToRun && process !== running) this.check(process);
    }
  }

  private check(process: ProcessModel): void {
    const now = this.simulation.machine.inspect.cycles;
    const wait = this.waits.get(process) ?? { since: now, resumes: this.resumes, processes: 0 };
    this.waits.set(process, wait);
    wait.processes = Math.max(wait.processes, this.all.size);
    if (now - wait.since <= (wait.processes - 1) * this.turnCycles) return;
    // The machine shows no kill and no stop, so a process that may have had either is left alone.
    if (STOPPING.some((signal) => process.signals.has(signal)) || this.endings.hasCause(process)) return;
    const seconds = grouped(Math.floor((now - wait.since) / CYCLES_PER_SECOND));
    const seen =
      `the process was last seen ${lastSeen(process)}, and has not run for ${seconds} seconds of simulated time. ` +
      `Meanwhile the kernel has returned to other processes ${grouped(this.resumes - wait.resumes)} times`;
    const pageNumber = this.kernelFaults.get(process) ?? process.faultPage;
    this.report({ rule: 'starved', seen, process, pageNumber });
  }
}
