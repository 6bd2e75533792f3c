// Stops a kernel that works on and on, or serves the same trap for ever, while no program gets anywhere.
// It counts and never times, so it stops at the same moment in every replay.

import type { Context, Cpu, Hardware, Trap } from '../../../machine/hardware.ts';
import { grouped, hex } from '../../common/text.ts';
import { ASYNC_GENERATOR, NO_ASYNC } from './metering.ts';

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

/** Lower for fewer calls, and lowest within a task: a loop that sleeps is there, and not in the scheduler. */
function depthOfStack(): number {
  const { stack = '' } = new Error();
  // The host may have generators of its own, below the kernel's main loop.
  const isInTask = stack.slice(0, stack.lastIndexOf('kernel/kernel.ts')).includes('.next (');
  return stack.split('\n').length + (isInTask ? 0 : 1000);
}

export class Watchdog {
  private work = 0;
  private failure: Runaway | undefined;
  private samples = 0;
  private leastDepth = Infinity;
  private readonly fruitlessTraps = new Map<Context, number>();

  constructor(private readonly limit: number) {}

  /** What to give the kernel in place of the machine's own. */
  guard(hardware: Hardware): Hardware {
    return { ...hardware, cpu: { ...hardware.cpu, run: (context) => this.run(hardware.cpu, context) } };
  }

  readonly step = (what?: unknown): void => {
    // Thrown here, it would only reject a promise.
    if (what === ASYNC_GENERATOR) this.failure ??= new Runaway(NO_ASYNC);
    if (++this.work > this.limit) this.overLimit();
  };

  readonly items = <T>(collection: T): T => {
    const { length, size = length } = Object(collection);
    if (size > ITEMS_PER_STEP) this.work += Math.floor(size / ITEMS_PER_STEP);
    return collection;
  };

  /** Calls into the kernel, which cannot get away by catching the error. */
  enter<T>(call: () => T): T {
    const result = call();
    if (this.failure) throw this.failure;
    return result;
  }

  /** Whatever `look` runs of the kernel's code has a count of its own. */
  aside<T>(look: () => T): T {
    const { work, failure, samples, leastDepth } = this;
    Object.assign(this, { work: 0, failure: undefined, samples: 0, leastDepth: Infinity });
    try {
      return look();
    } finally {
      Object.assign(this, { work, failure, samples, leastDepth });
    }
  }

  /** Goes on a little, to stop where the stack is shortest. That is in the loop itself, and not in what it calls. */
  private overLimit(): void {
    if (this.failure) throw this.failure;
    const depth = depthOfStack();
    if (++this.samples <= STACKS_SAMPLED) this.leastDepth = Math.min(this.leastDepth, depth);
    else if (depth <= this.leastDepth || this.samples > 2 * STACKS_SAMPLED) {
      const work = `${grouped(this.limit)} calls and turns of loops`;
      this.fail(`it has made ${work} since a program last got on (--max-kernel-work sets that limit)`);
    }
  }

  private run(cpu: Cpu, context: Context): Trap {
    const [before, pc] = [cpu.instructions(), context?.pc];
    const trap = cpu.run(context);
    const executed = cpu.instructions() - before;
    // A system call counts as executed, even if the kernel never moves the pc past it.
    if (executed > (trap.cause === 'system-call' && context.pc === pc ? 1 : 0)) {
      if (!this.failure) this.work = this.samples = 0;
      this.leastDepth = Infinity;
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
    this.failure ??= new Runaway(message);
    this.work = Infinity;
    throw this.failure;
  }
}
