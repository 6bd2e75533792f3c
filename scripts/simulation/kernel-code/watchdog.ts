// Stops a kernel that works on and on, or serves the same trap for ever, while no program makes progress.
// It counts and never times, so it stops at the same moment in every replay.

import type { Context, Cpu, Hardware, Trap } from '../../../machine/hardware.ts';
import { grouped, hex } from '../../common/text.ts';
import { STACK_DEPTH } from './stack.ts';
import { PLACES, WorkCounter } from './work-counter.ts';

export class Runaway extends Error {
  override readonly name = 'Runaway';
}

export const LEAST_WORK_LIMIT = 5_000_000;
const MOST_FRUITLESS_TRAPS = 10_000;
/** A built-in method goes through this many items in the time of one call. */
const ITEMS_PER_STEP = 8;
const STACKS_SAMPLED = 2000;

/** Enough to fork, fill or free all the pages that the machine can hold. */
export const limitFor = ({ memory, disk }: Hardware): number =>
  LEAST_WORK_LIMIT + 500 * memory.userFrames + 100 * disk.swapBlocks;

const ACCESSES = { fetch: 'fetching', load: 'reading', store: 'writing' };

export const describeTrap = (trap: Trap, pc: number): string =>
  `${trap.cause} at pc ${hex(pc)}${'access' in trap ? `, ${ACCESSES[trap.access]} ${hex(trap.address)}` : ''}`;

/** A loop in a generator counts as outermost: a loop that sleeps is there, and not in the scheduler that wakes it. */
function depthOf(place: number | undefined): number {
  const usualLimit = Reflect.get(Error, 'stackTraceLimit');
  Reflect.set(Error, 'stackTraceLimit', STACK_DEPTH);
  const { stack = '' } = new Error();
  Reflect.set(Error, 'stackTraceLimit', usualLimit);
  return stack.split('\n').length + (place === PLACES.loopInGenerator ? 0 : 1000);
}

export class Watchdog extends WorkCounter {
  private samples = 0;
  private leastDepth = Infinity;
  private readonly fruitlessTraps = new Map<Context, number>();
  private machine: { readonly instructions: number } | undefined;
  private instructionsSeen = 0;

  /** Returns the hardware to give the kernel in place of the machine's own. */
  guard(hardware: Hardware): Hardware {
    return { ...hardware, cpu: { ...hardware.cpu, run: (context) => this.run(hardware.cpu, context) } };
  }

  /** For code that is not given the hardware, such as a policy. At the limit, the machine is asked about progress. */
  follow(machine: { readonly instructions: number }, limit: number): void {
    Object.assign(this, { machine, limit, instructionsSeen: 0, failure: undefined });
    this.startAfresh();
  }

  /** Whatever `look` runs of the kernel's code has a count of its own. */
  aside<T>(look: () => T): T {
    const { steps, failure, samples, leastDepth } = this;
    this.failure = undefined;
    this.startAfresh();
    try {
      return look();
    } finally {
      Object.assign(this, { steps, failure, samples, leastDepth });
    }
  }

  protected addItems(count: number): void {
    if (count > ITEMS_PER_STEP) this.steps += Math.floor(count / ITEMS_PER_STEP);
  }

  protected override errorOf(message: string): Error {
    return new Runaway(message);
  }

  /** Goes on a little, to stop where the stack is shortest. That is in the loop itself, and not in what it calls. */
  protected stop(place: number | undefined): void {
    // In an async generator, an error would only reject a promise. `enter` throws it later.
    if (this.steps <= this.limit) return;
    if (this.failure) throw this.failure.error;
    if (this.machine && this.machine.instructions !== this.instructionsSeen) {
      this.instructionsSeen = this.machine.instructions;
      return this.startAfresh();
    }
    const depth = depthOf(place);
    if (++this.samples <= STACKS_SAMPLED) this.leastDepth = Math.min(this.leastDepth, depth);
    else if (depth <= this.leastDepth || this.samples > 2 * STACKS_SAMPLED) {
      const work = `${grouped(this.limit)} calls and turns of loops`;
      this.fail(`it has made ${work} since a program last made progress (--max-kernel-work sets that limit)`);
    }
  }

  private startAfresh(): void {
    if (!this.failure) this.steps = this.samples = 0;
    this.leastDepth = Infinity;
  }

  private run(cpu: Cpu, context: Context): Trap {
    const [before, pc] = [cpu.instructions(), context?.pc];
    const trap = cpu.run(context);
    const executed = cpu.instructions() - before;
    // A system call counts as executed, even if the kernel never moves the pc past it.
    if (executed > (trap.cause === 'system-call' && context.pc === pc ? 1 : 0)) {
      this.startAfresh();
      if (this.fruitlessTraps.size > 0) this.fruitlessTraps.delete(context);
      return trap;
    }
    const count = (this.fruitlessTraps.get(context) ?? 0) + 1;
    this.fruitlessTraps.set(context, count);
    if (count < MOST_FRUITLESS_TRAPS) return trap;
    return this.fail(
      `one instruction has trapped ${grouped(count)} times in a row, now with ${describeTrap(trap, pc)}`,
    );
  }

  private fail(message: string): never {
    this.failure ??= { error: new Runaway(message) };
    this.steps = Infinity;
    throw this.failure.error;
  }
}
