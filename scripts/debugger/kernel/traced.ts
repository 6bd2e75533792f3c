// The kernel with the tracer's hooks in it. It is made only when a command needs it, so that other sessions run at full speed.

import type { MachineHost } from '../../../machine/machine.ts';
import type { KernelCode } from '../../simulation/kernel-code/kernel-code.ts';
import { type LinkedKernel, Linker } from '../../simulation/kernel-code/link.ts';
import type { Plan } from '../../simulation/plan.ts';
import { Simulation } from '../../simulation/simulation.ts';
import { instrument } from '../../simulation/kernel-code/instrument.ts';
import type { Site } from '../../simulation/kernel-code/sites.ts';
import { type Call, chainOf, Tracer } from '../../simulation/kernel-code/tracer.ts';

interface Instrumented {
  readonly sites: readonly Site[];
  readonly linker: Linker;
}

const instrumentedCode = new WeakMap<KernelCode, Instrumented>();

export class TracedKernel {
  /** Undefined while the present replay is not traced. */
  tracer: Tracer | undefined;
  /** The lines that ran while the kernel booted, which is before a session starts. */
  readonly bootSites = new Set<Site>();
  bootSteps = 0;
  /** Objects to find again in each replay, by serial number. Undefined until the replay has made one. */
  readonly followed = new Map<number, object | undefined>();
  /** For each task, the call in which it last went to sleep. */
  private readonly sleepers = new Map<number, Call>();
  private kernel: LinkedKernel | undefined;

  constructor(readonly code: KernelCode) {}

  get sites(): readonly Site[] {
    return this.instrument().sites;
  }

  boot(plan: Plan, isTraced: boolean, write: MachineHost['write'], runningTask: () => number): Simulation {
    this.sleepers.clear();
    for (const serial of this.followed.keys()) this.followed.set(serial, undefined);
    const tracer = (this.tracer = isTraced ? new Tracer(this.sites) : undefined);
    if (!tracer) return new Simulation(plan, write);

    tracer.onMade = (serial, object) => this.followed.has(serial) && this.followed.set(serial, object);
    tracer.onSuspend = (call, yielded) => {
      // A bare yield only offers the CPU. Any other value comes from a generator that a loop goes through.
      if (yielded === undefined) this.sleepers.delete(runningTask());
      else if (typeof yielded === 'object' && yielded && 'waitsFor' in yielded) this.sleepers.set(runningTask(), call);
    };
    tracer.onStep = ({ call }) => this.bootSites.add(call.site);
    const simulation = new Simulation(
      { ...plan, kernel: this.instrument().linker.kernel(plan.workLimit, tracer) },
      write,
    );
    tracer.onStep = undefined;
    this.bootSteps = tracer.steps;
    this.kernel = simulation.kernel as LinkedKernel;
    return simulation;
  }

  /** The calls of a task that is not running, innermost first. There are none unless it sleeps or has just been woken. */
  callsOfSleeper(pid: number): Call[] {
    const call = this.sleepers.get(pid);
    return call?.state === 'suspended' ? chainOf(call) : [];
  }

  /** Runs kernel code for someone who looks. */
  aside<T>(look: () => T): T {
    return this.kernel!.aside(look);
  }

  linesOf(file: string): string[] {
    return this.code.sources[file]?.trimEnd().split('\n') ?? [];
  }

  private instrument(): Instrumented {
    const known = instrumentedCode.get(this.code);
    if (known) return known;
    const { modules } = this.code;
    const sites: Site[] = [];
    // The hardware's helpers are left whole: nobody wants to step into `pageOf`.
    const traced = Object.keys(modules)
      .sort()
      .map((path) => [path, path.startsWith('kernel/') ? instrument(path, modules[path], sites) : modules[path]]);
    const instrumented = { sites, linker: new Linker(this.code, Object.fromEntries(traced)) };
    instrumentedCode.set(this.code, instrumented);
    return instrumented;
  }
}
