// Moves a run forwards, and backwards by replaying it from the start.
//
// When a move is over, the debugger is resumed from inside the machine's or the kernel's own callback, so it sees a
// fault handler half way through its work.

import type { KernelEvent } from '../../kernel/events.ts';
import type { Trap } from '../../machine/hardware.ts';
import { Auditor } from '../audit/auditor.ts';
import { kernelPlaces } from '../host/kernel-place.ts';
import { messageOf } from '../host/user-error.ts';
import { explainCrash } from '../run/crash.ts';
import type { Plan } from '../run/plan.ts';
import { describeDeadlock, reportKills } from '../run/reports.ts';
import { type Outcome, Simulation } from '../run/simulation.ts';
import { ConsoleTape, type Terminal } from './console-tape.ts';
import { isBefore, type Moment, START } from './moment.ts';
import type { Move, Moves, Stop } from './move.ts';

export interface Surroundings extends Terminal {
  /** True once for each Ctrl-C. */
  takeInterruption(): boolean;
}

const MOST_WORK_WITHOUT_AN_INSTRUCTION = 10_000_000;
const UNWIND = new Error('this simulation has been abandoned');
const ARRIVED: Stop = { kind: 'arrived', words: '' };
const INTERRUPTED: Stop = { kind: 'interrupted', words: 'Interrupted.' };

export class Timeline {
  simulation!: Simulation;
  auditor!: Auditor;
  stop = ARRIVED;
  /** The task that has the CPU. */
  pid = 0;
  /** The page that each page was copied from. */
  readonly originals = new Map<number, number>();
  /** For each process, the moment before the instruction at which it last trapped. */
  readonly lastTraps = new Map<number, Moment>();
  private events = 0;
  private inKernel = true;
  private move: Move = {};
  private from = START;
  private cancels: (() => void)[] = [];
  private state: 'running' | 'abandoned' | 'quit' = 'abandoned';
  private script!: Moves;
  /** Steps and events since an instruction was last executed. */
  private work = { count: 0, instructions: 0 };
  private readonly tape: ConsoleTape;
  private resumedAt = 0;
  /** The processes whose instruction has faulted, and so will be tried again. */
  private readonly restarting = new Set<number>();
  /** Where the kernel has been found in a loop. */
  private endless: { moment: Moment; words: string } | undefined;
  private lastProbe = '';

  constructor(
    readonly plan: Plan,
    private readonly world: Surroundings,
  ) {
    this.tape = new ConsoleTape(world);
  }

  get now(): Moment {
    return { instructions: this.simulation.machine.inspect.instructions, events: this.events, inKernel: this.inKernel };
  }

  /** Carries out the script's moves until it ends. Its first move must be a restart. */
  play(script: Moves): void {
    this.script = script;
    this.move = script.next().value ?? {};
    this.replayUntilQuit();
  }

  /**
   * Called now and then, in the middle of whatever is running. If the kernel is in a loop, the rest of the session
   * happens within this call, and `onQuit` must see to the ending of the thread.
   */
  probe(onQuit: () => void): void {
    if (this.state === 'quit') return;
    const sign = `${this.now.instructions} ${this.work.count}`;
    const [place] = kernelPlaces(new Error());
    const isStuck = sign === this.lastProbe;
    this.lastProbe = sign;
    if (!isStuck || !place) return;
    // The loop cannot be unwound, so the session goes on above it, and later replays stop just short of it.
    const words = `The kernel seems to loop for ever, at ${place.file}:${place.line}.`;
    const { instructions, events } = this.now;
    this.endless = {
      words,
      moment: this.inKernel ? this.now : { instructions: instructions - 1, events, inKernel: false },
    };
    this.catchingUnwind(() => this.halt({ kind: 'broken', words, place }));
    this.replayUntilQuit();
    onQuit();
  }

  private replayUntilQuit(): void {
    while (this.state !== 'quit') this.catchingUnwind(() => this.replay());
  }

  private catchingUnwind(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (this.state === 'running') throw error;
    }
  }

  private replay(): void {
    const terminal = this.tape.fromStart();
    const simulation = this.boot(terminal);
    try {
      if (this.move.to && !isBefore(START, this.move.to)) this.halt(ARRIVED);
      for (;;) {
        const progress = simulation.step();
        this.countWork();
        if (progress === 'running') continue;
        if (progress !== 'needs-input') return this.end(progress);
        simulation.supplyInput(terminal.input(simulation.machine.inputWanted!));
      }
    } catch (error) {
      if (this.state !== 'running') throw error;
      const [place] = error instanceof Error ? kernelPlaces(error) : [];
      this.halt({ kind: 'broken', words: messageOf(explainCrash(error)), place });
    }
  }

  private boot(terminal: Terminal): Simulation {
    const simulation = (this.simulation = new Simulation(this.plan, terminal.write));
    reportKills(simulation, terminal.report);
    this.state = 'running';
    this.events = this.pid = 0;
    this.inKernel = true;
    this.cancels = [];
    this.work = { count: 0, instructions: 0 };
    this.restarting.clear();
    this.lastTraps.clear();
    this.move.restart?.prepare?.(simulation);

    // While an abandoned simulation unwinds, its `finally` blocks still announce things.
    const isCurrent = (): boolean => this.simulation === simulation && this.state === 'running';
    simulation.onKernelEvent((event) => isCurrent() && this.onKernelEvent(event));
    simulation.onMachineEvent((event) => {
      if (event.type === 'resume' && isCurrent()) this.onResume();
      else if (event.type === 'trap') this.onTrap(event.trap);
    });
    this.auditor = new Auditor(
      simulation,
      ({ message }) => isCurrent() && this.halt({ kind: 'broken', words: message }),
    );
    this.begin(this.move);
    return simulation;
  }

  private end(outcome: Outcome): void {
    this.inKernel = false;
    this.auditor.checkStop(outcome);
    if (outcome === 'deadlocked') this.halt({ kind: 'ended', words: describeDeadlock(this.simulation) });
    if (outcome === 'limit') this.halt({ kind: 'ended', words: 'The run has reached --max-instructions.' });
    const result = this.simulation.finish(outcome);
    this.auditor.checkEnd(result);
    this.halt({ kind: 'ended', words: `The run has ended with status ${result.status}.`, result });
  }

  private onKernelEvent(event: KernelEvent): void {
    this.events++;
    this.inKernel = true;
    if (event.type === 'switch') this.pid = event.pid;
    if (event.type === 'cow-copy') this.originals.set(event.page, event.original);
    this.countWork();
    const stop = this.stopFor(event);
    if (stop) this.halt({ ...stop, event, place: kernelPlaces(new Error())[0] });
    if (this.endless?.moment.inKernel && this.events === this.endless.moment.events) {
      this.halt({ kind: 'broken', words: this.endless.words });
    }
  }

  private stopFor(event: KernelEvent): Stop | undefined {
    if (this.move.to?.inKernel && this.hasArrived) return ARRIVED;
    const words = this.move.onEvent?.(event);
    if (words !== undefined) return { ...ARRIVED, words };
    return this.world.takeInterruption() ? INTERRUPTED : undefined;
  }

  private onResume(): void {
    this.inKernel = false;
    this.resumedAt = this.simulation.machine.inspect.instructions;
    if (this.hasArrived) this.pauseAt(this.resumedAt, ARRIVED);
    else if (this.world.takeInterruption()) this.pauseAt(this.resumedAt, INTERRUPTED);
  }

  private onTrap(trap: Trap): void {
    const { instructions, events } = this.now;
    const counted = trap.cause === 'system-call' ? 1 : 0;
    this.lastTraps.set(this.pid, { instructions: instructions - counted, events, inKernel: false });
    if ('access' in trap) this.restarting.add(this.pid);
    else if (!this.isRestart) this.restarting.delete(this.pid);
  }

  private get hasArrived(): boolean {
    return this.move.to !== undefined && !isBefore(this.now, this.move.to);
  }

  private get isRestart(): boolean {
    return this.restarting.has(this.pid) && this.simulation.machine.inspect.instructions === this.resumedAt;
  }

  private countWork(): void {
    const { instructions } = this.simulation.machine.inspect;
    if (instructions !== this.work.instructions) this.work = { count: 0, instructions };
    if (++this.work.count < MOST_WORK_WITHOUT_AN_INSTRUCTION) return;
    this.halt({
      kind: 'broken',
      words: 'The kernel keeps working, and never runs a program again.',
      place: kernelPlaces(new Error())[0],
    });
  }

  private pauseAt(count: number, stop: Stop, isDue = (): boolean => true): void {
    const { machine } = this.simulation;
    if (count >= machine.inspect.instructions)
      this.cancels.push(machine.pauseAt(count, () => isDue() && this.halt(stop)));
  }

  private begin(move: Move): void {
    const { machine } = this.simulation;
    const { to, onInstruction, onReference } = (this.move = move);
    this.from = this.now;
    if (to && !to.inKernel) this.pauseAt(to.instructions, ARRIVED, () => this.hasArrived);
    const { endless } = this;
    if (endless && !endless.moment.inKernel)
      this.pauseAt(endless.moment.instructions, { kind: 'broken', words: endless.words });
    if (onReference) this.cancels.push(machine.observeReferences(onReference));
    if (!onInstruction) return;
    const hook = (pc: number): void => {
      const words = this.isRestart || !isBefore(this.from, this.now) ? undefined : onInstruction(pc);
      if (words !== undefined) this.halt({ kind: 'arrived', words });
    };
    this.cancels.push(machine.beforeEachInstruction(hook));
  }

  /** Hands control to the script. Returns if it wants to go on from here, and unwinds the simulation if not. */
  private halt(stop: Stop): void {
    for (const cancel of this.cancels.splice(0)) cancel();
    this.stop = stop;
    for (;;) {
      const { done, value: move } = this.script.next(stop);
      if (done || move.restart) {
        this.state = done ? 'quit' : 'abandoned';
        this.move = move ?? {};
        throw UNWIND;
      }
      if (stop.kind !== 'ended' && stop.kind !== 'broken') return this.begin(move);
    }
  }
}
