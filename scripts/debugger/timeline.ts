// Moves a run forwards, and backwards by replaying it from the start.
//
// When a move is over, the debugger is resumed from inside the machine's or the kernel's own callback, so it sees a
// fault handler half way through its work.

import type { KernelEvent } from '../../kernel/events.ts';
import type { MachineEvent } from '../../machine/events.ts';
import { Auditor } from '../auditor/auditor.ts';
import { explainStop } from '../auditor/failure.ts';
import type { ReadFile } from '../cc/sources.ts';
import type { RunReport } from '../report/data.ts';
import { reportAdvice } from '../simulation/advice.ts';
import type { KernelCode } from '../simulation/kernel-code/kernel-code.ts';
import type { Plan } from '../simulation/plan.ts';
import { describeDeadlock, reportKills } from '../simulation/reports.ts';
import { type Outcome, Simulation } from '../simulation/simulation.ts';
import { doerOf, type PlacesOf } from '../simulation/kernel-code/stack.ts';
import type { Step } from '../simulation/kernel-code/tracer.ts';
import { Changes } from './changes.ts';
import { ConsoleTape, type Terminal } from './console-tape.ts';
import { TracedKernel } from './kernel/traced.ts';
import { Lookout } from './lookout.ts';
import { isBefore, type Moment, START } from './moment.ts';
import { isOver, type Move, type Moves, type Stop, type Verdict, type Watcher } from './move.ts';
import { Progress } from './progress.ts';

export interface Surroundings extends Terminal {
  /** True once for each Ctrl-C. */
  takeInterruption(): boolean;
  readonly placesOf: PlacesOf;
  /** For the programs' source. */
  readonly readFile: ReadFile;
  saveReport(name: string, report: RunReport): void;
}

const UNWIND = new Error('this simulation has been abandoned');
const ARRIVED: Stop = { kind: 'arrived', words: '' };
const INTERRUPTED: Stop = { kind: 'interrupted', words: 'Interrupted.' };

export class Timeline {
  simulation!: Simulation;
  auditor!: Auditor;
  progress!: Progress;
  stop = ARRIVED;
  /** How many of the kernel's main loop the present replay has begun. */
  turns = 0;
  readonly traced: TracedKernel;
  /** Whether the next restart will follow the kernel line by line, which slows it. */
  wantsTracing = false;
  readonly changes = new Changes();
  readonly tape: ConsoleTape;
  private move: Move = {};
  private from = START;
  private lookout!: Lookout;
  private state: 'running' | 'abandoned' | 'quit' = 'abandoned';
  private isHalted = false;
  private terminal!: Terminal;
  private script!: Moves;

  constructor(
    readonly plan: Plan,
    code: KernelCode,
    readonly world: Surroundings,
  ) {
    this.tape = new ConsoleTape(world);
    this.traced = new TracedKernel(code);
  }

  get now(): Moment {
    return this.progress.now;
  }

  /** The task that has the CPU. */
  get pid(): number {
    return this.progress.pid;
  }

  /** Carries out the script's moves until it ends. Its first move must be a restart. */
  play(script: Moves): void {
    for (const turns = this.playInTurns(script); !turns.next().done;);
  }

  /** The same, for a host that cannot block. It yields before each turn, and before it asks the host for input. */
  *playInTurns(script: Moves): Generator<'turn' | 'input', void> {
    this.script = script;
    this.move = script.next().value ?? {};
    while (this.state !== 'quit') {
      try {
        yield* this.replay();
      } catch (error) {
        if (this.state === 'running') throw error;
      }
    }
  }

  /** Takes what the kernel writes to its `console`. What it says while the run is stopped is dropped. */
  log(bytes: Uint8Array): void {
    if (!this.isHalted) this.terminal.write('stdout', bytes);
  }

  private *replay(): Generator<'turn' | 'input', void> {
    const terminal = (this.terminal = this.tape.fromStart());
    this.isHalted = false;
    const simulation = this.boot(terminal);
    try {
      this.turns = 0;
      yield 'turn';
      if (this.move.to?.inKernel && this.hasArrived) this.halt(ARRIVED);
      // The kernel may have caught the exception that was to unwind it.
      while (this.state === 'running') {
        this.turns++;
        yield 'turn';
        const progress = simulation.step();
        if (progress === 'needs-input' && this.tape.isAtItsEnd) yield 'input';
        if (progress === 'running') this.changes.betweenSteps();
        else if (progress === 'needs-input') simulation.supplyInput(terminal.input(simulation.machine.inputWanted!));
        else this.end(progress);
      }
    } catch (error) {
      if (this.state !== 'running') throw error;
      const { thrown } = this.traced.tracer ?? {};
      this.breakDown(error, thrown?.error === error ? thrown : undefined);
    }
  }

  private boot(terminal: Terminal): Simulation {
    const { plan, traced, wantsTracing } = this;
    const simulation = (this.simulation = traced.boot(plan, wantsTracing, terminal.write, () => this.pid));
    reportKills(simulation, terminal.report);
    reportAdvice(simulation, terminal.report);
    this.state = 'running';
    this.progress = new Progress(simulation.machine.inspect, traced.tracer);
    this.changes.rewind(simulation, this.progress);
    this.move.restart?.prepare?.(simulation);

    // While an abandoned simulation unwinds, its `finally` blocks still announce things.
    const isCurrent = (): boolean => this.simulation === simulation && this.state === 'running';
    simulation.onKernelEvent((event) => isCurrent() && this.onKernelEvent(event));
    simulation.onMachineEvent((event) => isCurrent() && this.progress.note(event) && this.onMachineEvent(event));
    this.auditor = new Auditor(simulation, (finding) => isCurrent() && this.breakDown(finding));
    this.begin(this.move);
    return simulation;
  }

  private end(outcome: Outcome): void {
    if (this.state !== 'running') return;
    this.progress.inKernel = false;
    this.auditor.checkStop(outcome);
    if (outcome === 'deadlocked') this.halt({ kind: 'ended', words: describeDeadlock(this.simulation) });
    if (outcome === 'limit') this.halt({ kind: 'ended', words: 'The run has reached --max-instructions.' });
    const result = this.simulation.finish(outcome);
    this.halt({ kind: 'ended', words: `The run has ended with status ${result.status}.`, result });
  }

  private breakDown(error: unknown, thrown?: Stop['thrown']): void {
    this.progress.inKernel = true;
    const [place] = error instanceof Error ? this.world.placesOf(error) : [];
    this.halt({ kind: 'broken', words: explainStop(error, this.auditor, this.world.placesOf), place, thrown });
  }

  private onKernelEvent(event: KernelEvent): void {
    this.progress.count(event);
    // Ctrl-C is heeded only here and as a program resumes, so that a busy program is stopped in its own code.
    const stop = this.stopInKernel(({ onEvent }) => onEvent?.(event)) ?? (this.world.takeInterruption() && INTERRUPTED);
    if (stop) this.halt({ ...stop, event, place: doerOf(this.world.placesOf(new Error())) });
  }

  private onMachineEvent(event: MachineEvent): void {
    if (event.type === 'resume') return this.onResume(event);
    const stop = this.stopInKernel(({ onMachineEvent }) => onMachineEvent?.(event));
    if (stop) this.halt({ ...stop, machineEvent: event, place: doerOf(this.world.placesOf(new Error())) });
  }

  private readonly onStep = (step: Step): void => {
    this.progress.enterKernel();
    const stop = this.stopInKernel(({ onStep }) => onStep?.(step));
    if (stop) this.halt({ ...stop, step });
  };

  private stopInKernel(ask: (watcher: Watcher) => Verdict): Stop | undefined {
    if (this.move.to?.inKernel && this.hasArrived) return ARRIVED;
    const words = this.lookout.verdictOf(ask);
    return words === undefined ? undefined : { ...ARRIVED, words };
  }

  /** The stop itself waits for the pause before the first instruction. */
  private onResume(event: MachineEvent): void {
    this.changes.onResume();
    const isInterrupted = !this.hasArrived && this.world.takeInterruption();
    const words = this.hasArrived ? '' : this.lookout.verdictOf(({ onMachineEvent }) => onMachineEvent?.(event));
    if (words === undefined && !isInterrupted) return;
    this.lookout.pauseAt(this.now.instructions, () => (isInterrupted ? INTERRUPTED.words : words));
  }

  private inUserMode(verdict: (isNewInstruction: boolean) => Verdict): void {
    this.progress.inKernel = false;
    this.changes.makeThoseDue();
    const words = verdict(this.progress.isNewInstruction(this.from));
    if (words !== undefined) this.halt(words === INTERRUPTED.words ? INTERRUPTED : { ...ARRIVED, words });
  }

  private get hasArrived(): boolean {
    return this.move.to !== undefined && !isBefore(this.now, this.move.to);
  }

  private begin(move: Move): void {
    const { to, watchers = [] } = (this.move = move);
    this.from = this.now;
    this.isHalted = false;
    this.lookout = new Lookout(this.simulation.machine, watchers, (verdict) => this.inUserMode(verdict));
    if (to && !to.inKernel) this.lookout.pauseAt(to.instructions, () => (this.hasArrived ? '' : undefined));
    const { tracer } = this.traced;
    if (tracer && (to?.inKernel || watchers.some(({ onStep }) => onStep))) tracer.onStep = this.onStep;
  }

  /** Hands control to the script. Returns if it wants to go on from here, and unwinds the simulation if not. */
  private halt(stop: Stop): void {
    this.lookout.close();
    if (this.traced.tracer) this.traced.tracer.onStep = undefined;
    this.stop = stop;
    this.isHalted = true;
    for (;;) {
      const { done, value: move } = this.script.next(stop);
      if (done || move.restart) {
        this.state = done ? 'quit' : 'abandoned';
        this.move = move ?? {};
        throw UNWIND;
      }
      if (!isOver(stop)) return this.begin(move);
    }
  }
}
