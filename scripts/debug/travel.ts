// The ways of moving through a run, which the prompt and the GDB server share.

import type { KernelEvent } from '../../kernel/events.ts';
import type { SourceLine } from '../../userland/toolchain/debug-info/read.ts';
import { isLibrarySource } from '../cc/sources.ts';
import { signalName } from '../events/describe.ts';
import { isBefore, type Moment, START } from './moment.ts';
import type { Points } from './points.ts';
import type { Target } from './target.ts';
import type { Move, Moves, Stop } from './move.ts';

const SP = 2;
/** How many instructions back to look for the previous line, before looking at the whole run. */
const NEARBY = 20_000;
const AT_THE_START = 'The run is at its start.';

const CRASHES = ['SIGSEGV', 'SIGBUS', 'SIGILL', 'SIGTRAP', 'SIGABRT'];

interface Crash {
  readonly moment: Moment;
  readonly signal: number;
  readonly words: string;
}

const atInstruction = (instructions: number): Moment => ({ instructions, events: 0, inKernel: false });

export class Travel {
  constructor(
    private readonly target: Target,
    private readonly points: Points,
  ) {}

  private get now(): Moment {
    return this.target.timeline.now;
  }

  /** Goes on until `move` says so, a point is hit, or a process is about to crash. */
  *forward(move: Move = {}): Moves<Stop> {
    const [from, lookout] = [this.now, this.points.lookout()];
    const needsHook = lookout.onInstruction ?? move.onInstruction;
    let crash: Crash | undefined;
    const onEvent = (event: KernelEvent): string | undefined => {
      const words = lookout.onEvent?.(event);
      if (words !== undefined) return words;
      crash = this.crashAfter(from, event);
      return crash?.words ?? move.onEvent?.(event);
    };
    const onInstruction = needsHook && ((pc: number) => lookout.onInstruction?.(pc) ?? move.onInstruction?.(pc));
    const stop = yield { ...lookout, to: move.to, onEvent, onInstruction };
    if (!crash) return stop;
    // The process is gone by now, so the place to look at it is just before.
    const { moment, words, signal } = crash;
    return { ...(yield* this.replayTo(moment)), words, signal };
  }

  /** Replays up to a moment, with nothing in the way. */
  *replayTo(to: Moment, watching: Move = {}): Moves<Stop> {
    return yield { restart: {}, ...watching, to };
  }

  /** Replays up to the present, for those that want to see the past again. */
  *replayToHere(watching: Move): Moves {
    const { stop } = this.target.timeline;
    const isOver = stop.kind === 'ended' || stop.kind === 'broken';
    yield { restart: {}, ...watching, to: isOver ? undefined : this.now };
  }

  *toEvent(number: number): Moves<Stop> {
    if (number <= 0) return { ...(yield* this.replayTo(START)), words: AT_THE_START };
    const { timeline } = this.target;
    const onEvent = (): string | undefined => (timeline.now.events === number ? '' : undefined);
    return yield { restart: number <= this.now.events ? {} : undefined, onEvent };
  }

  instructions(count: number): Moves<Stop> {
    return this.forward({ to: atInstruction(this.now.instructions + count) });
  }

  *instructionsBack(count: number): Moves<Stop> {
    const wanted = this.now.instructions - count;
    return wanted < 0 ? yield* this.toEvent(0) : yield* this.replayTo(atInstruction(wanted));
  }

  /** To the next line of the current process. Calls are entered, unless `over`; the C library's never are. */
  line(over: boolean): Moves<Stop> {
    const { target } = this;
    const process = target.process();
    const [{ pc, base }] = target.stackOf(process, 1);
    const from = target.programOf(process.pid).info.lineAt(pc);
    const isDeeper = (): boolean => (target.stackOf(target.process(process.pid), 1)[0].base ?? 0) < (base ?? 0);
    return this.untilIn(process.pid, (at) => {
      const line = this.lineStartingAt(at, from);
      return line !== undefined && (line.line !== from?.line || line.file !== from.file) && !(over && isDeeper());
    });
  }

  /** Until the call at `level` has returned. */
  outOf(level: number): Moves<Stop> | undefined {
    const { target } = this;
    const process = target.process();
    const [callee, caller] = target.stackOf(process, level + 2).slice(level);
    const stackPointer = (): number => target.timeline.simulation.machine.inspect.registers()[SP] >>> 0;
    return caller && this.untilIn(process.pid, (pc) => pc === caller.pc && stackPointer() >= (callee.base ?? 0));
  }

  /** To the start of the current process's previous line. */
  *lineBack(): Moves<Stop> {
    const { timeline } = this.target;
    const [here, pid] = [this.now, this.target.findProcess()?.pid];
    for (const reach of [NEARBY, Infinity]) {
      let [found, previous]: [Moment?, SourceLine?] = [];
      const first = Math.max(0, here.instructions - reach);
      yield* this.replayTo(first === 0 ? START : atInstruction(first));
      const onInstruction = (pc: number): undefined => {
        const line = (pid ?? timeline.pid) === timeline.pid ? this.lineStartingAt(pc, undefined) : undefined;
        // What comes first after a jump into the middle of the run may be the middle of a line.
        if (line && (previous ? line.line !== previous.line : first === 0) && isBefore(this.now, here))
          found = this.now;
        previous = line ?? previous;
      };
      if (isBefore(this.now, here)) yield { to: here, onInstruction };
      if (found) return yield* this.replayTo(found);
    }
    return yield* this.toEvent(0);
  }

  /** To the latest point that was hit before now. */
  *continueBack(): Moves<Stop> {
    const here = this.now;
    const lookout = this.points.lookout();
    let latest: { moment: Moment; words: string } | undefined;
    const note = (words: string | undefined): undefined => {
      if (words !== undefined && isBefore(this.now, here)) latest = { moment: this.now, words };
    };
    const { onEvent, onInstruction, onReference } = lookout;
    if (this.points.all.size > 0) {
      const stop = yield* this.replayTo(here, {
        onEvent: (event) => note(onEvent?.(event)),
        onInstruction: onInstruction && ((pc) => note(onInstruction(pc))),
        onReference,
      });
      if (stop.kind === 'interrupted') return stop;
    }
    return latest ? { ...(yield* this.replayTo(latest.moment)), words: latest.words } : yield* this.toEvent(0);
  }

  /** If the event ends a process for an instruction of its own that came after `from`. */
  private crashAfter(from: Moment, event: KernelEvent): Crash | undefined {
    const { timeline } = this.target;
    if (event.type !== 'exit' || event.pid !== timeline.pid || !('signal' in event.ending)) return undefined;
    const { signal, reason } = event.ending;
    const moment = timeline.lastTraps.get(event.pid);
    if (!moment || !isBefore(from, moment) || !CRASHES.includes(signalName(signal))) return undefined;
    return { moment, signal, words: `The next instruction brings ${signalName(signal)}: ${reason}.` };
  }

  private untilIn(pid: number, arrives: (pc: number) => boolean): Moves<Stop> {
    const { timeline } = this.target;
    return this.forward({
      onInstruction: (pc) => (timeline.pid === pid && arrives(pc) ? '' : undefined),
      onEvent: (event) => (event.type === 'exit' && event.pid === pid ? '' : undefined),
    });
  }

  /** The line whose code starts at `pc`, leaving out prologues, and the C library unless we are in it already. */
  private lineStartingAt(pc: number, from: SourceLine | undefined): SourceLine | undefined {
    const { info } = this.target.programOf(this.target.timeline.pid);
    const line = info.lineAt(pc);
    const isInLibrary = (each: SourceLine | undefined): boolean => isLibrarySource(each?.file ?? '');
    if (line?.address !== pc || !line.isStatement || (isInLibrary(line) && !isInLibrary(from))) return undefined;
    const symbol = info.symbolAt(pc);
    return symbol?.type === 'function' && symbol.offset === 0 && info.afterPrologue(pc) !== pc ? undefined : line;
  }
}
