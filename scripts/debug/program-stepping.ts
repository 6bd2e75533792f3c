// Moves by lines of a program's source.

import type { DebugInfo, SourceLine } from '../../userland/toolchain/debug-info/read.ts';
import { UserError } from '../common/user-error.ts';
import { isLibrarySource } from '../compile/sources.ts';
import { atInstruction, isBefore, type Moment, START } from './moment.ts';
import type { Moves, Stop } from './move.ts';
import type { Target } from './target.ts';
import type { Travel } from './travel.ts';

const SP = 2;
/** How many instructions back to look for the previous line, before looking at the whole run. */
const NEARBY = 20_000;
/** Beyond this many, it is quicker to look at every instruction. */
const MOST_ADDRESSES = 1000;
const MOST_CALLS = 200;
const MOST_LINES = 100;

/** Where the lines of the function around `pc` begin. Undefined if it is not known how long that is. */
function linesAround(info: DebugInfo, pc: number): number[] | undefined {
  const symbol = info.symbolAt(pc);
  if (!symbol?.size) return undefined;
  const all = Array.from({ length: symbol.size >> 1 }, (_, index) => symbol.address + 2 * index);
  return all.filter((address) => info.lineAt(address)?.address === address);
}

export class ProgramStepping {
  constructor(
    private readonly target: Target,
    private readonly travel: Travel,
    /** The call that the user has selected; 0 is the innermost. */
    private readonly level: number,
  ) {}

  /** To the next line of the current process. The C library is never entered. */
  step(): Moves<Stop> {
    return this.toNextLine(() => true);
  }

  next(): Moves<Stop> {
    const { target } = this;
    const process = target.process();
    const [{ base }] = target.stackOf(process, 1);
    const isOutside = (): boolean => (target.stackOf(target.process(process.pid), 1)[0].base ?? 0) >= (base ?? 0);
    return this.toNextLine(isOutside, this.linesOnTheStack());
  }

  finish(): Moves<Stop> {
    const { target, level } = this;
    const process = target.process();
    const [callee, caller] = target.stackOf(process, level + 2).slice(level);
    if (!caller) throw new UserError('This is the outermost function.');
    const stackPointer = (): number => target.timeline.simulation.machine.inspect.registers()[SP] >>> 0;
    // A signal's handler may have had a stack of its own.
    const isOut = (): boolean => caller.wasInterrupted || stackPointer() >= (callee.base ?? 0);
    return this.until((pc) => pc === caller.pc && isOut(), [caller.pc]);
  }

  stepBack(): Moves<Stop> {
    return this.toEarlierLine(() => true);
  }

  nextBack(): Moves<Stop> {
    const base = this.baseOf(this.level);
    return this.toEarlierLine(() => this.baseOf(0) >= base);
  }

  finishBack(): Moves<Stop> {
    const base = this.baseOf(this.level);
    return this.toEarlierLine(() => this.baseOf(0) > base);
  }

  /** The moments at which this process began its last few lines, the latest first: `least` of them, if it has begun so many. */
  *earlierLines(least: number, counts = (): boolean => true): Moves<Moment[]> {
    const { travel, target } = this;
    const { timeline } = target;
    const [here, pid] = [timeline.now, target.findProcess()?.pid];
    const found: Moment[] = [];
    for (const reach of [NEARBY, Infinity]) {
      let previous: SourceLine | undefined;
      const first = Math.max(0, here.instructions - reach);
      const onInstruction = (pc: number): undefined => {
        const line = (pid ?? timeline.pid) === timeline.pid ? this.lineStartingAt(pc, undefined) : undefined;
        if (!line || !counts()) return;
        // What comes first after a jump into the middle of the run may be the middle of a line.
        if ((previous ? line.line !== previous.line : first === 0) && isBefore(timeline.now, here))
          found.push(timeline.now);
        if (found.length > 2 * (least + MOST_LINES)) found.splice(0, least + MOST_LINES);
        previous = line;
      };
      found.length = 0;
      let stop = yield* travel.replayTo(first === 0 ? START : atInstruction(first));
      if (stop.kind === 'arrived' && isBefore(timeline.now, here))
        stop = yield { to: here, watchers: [{ onInstruction }] };
      if (stop.kind === 'interrupted') return [];
      if (found.length >= least || first === 0) break;
    }
    return found.reverse();
  }

  private baseOf(level: number): number {
    return this.target.stackOf(this.target.process(), level + 1).at(-1)!.base ?? 0;
  }

  /** All that `next` can come to, by returning, by `longjmp` or by `execve`. The calls between then run at full speed. */
  private linesOnTheStack(): number[] | undefined {
    const { target } = this;
    const process = target.process();
    const { info } = target.programOf(process.pid);
    const frames = target
      .stackOf(process, MOST_CALLS)
      .filter(({ lookupPc }, level) => level === 0 || info.lineAt(lookupPc));
    const own = frames.map(({ lookupPc }) =>
      info.symbolAt(lookupPc)?.type === 'function' ? linesAround(info, lookupPc) : undefined,
    );
    const mains = target.programs.flatMap(({ info }) =>
      [info.addressOf('main') ?? []].flat().map((main) => info.afterPrologue(main)),
    );
    const addresses = [...new Set([...own.flatMap((each) => each ?? []), ...mains])];
    return own[0] && addresses.length <= MOST_ADDRESSES ? addresses : undefined;
  }

  private toNextLine(counts: () => boolean, addresses?: readonly number[]): Moves<Stop> {
    const { target } = this;
    const process = target.process();
    const from = target.programOf(process.pid).info.lineAt(target.registersOf(process).pc);
    return this.until((pc) => {
      const line = this.lineStartingAt(pc, from);
      return line !== undefined && (line.line !== from?.line || line.file !== from.file) && counts();
    }, addresses);
  }

  private *toEarlierLine(counts: () => boolean): Moves<Stop> {
    const [latest] = yield* this.earlierLines(1, counts);
    const { stop } = this.target.timeline;
    return stop.kind === 'interrupted' ? stop : yield* latest ? this.travel.replayTo(latest) : this.travel.toEvent(0);
  }

  private until(arrives: (pc: number) => boolean, addresses?: readonly number[]): Moves<Stop> {
    const [{ timeline }, { pid }] = [this.target, this.target.process()];
    return this.travel.forward({
      watchers: [
        {
          addresses,
          onInstruction: (pc) => (timeline.pid === pid && arrives(pc) ? '' : undefined),
          onEvent: (event) => (event.type === 'exit' && event.pid === pid ? '' : undefined),
        },
      ],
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
