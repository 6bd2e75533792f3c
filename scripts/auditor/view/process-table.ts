// Every process, and which of them a context belongs to. A new context is the first run of one that was waiting.

import { STACK_TOP } from '../../../kernel/vm/layout.ts';
import { addressOf, type PageNumber } from '../../../machine/hardware.ts';
import { fromLatin1 } from '../../common/bytes.ts';
import { storedName, toKernelString } from '../../simulation/boot-disk.ts';
import type { Simulation } from '../../simulation/simulation.ts';
import type { FileStore } from '../model/file-store.ts';
import { type OpenFile, ProcessModel, type Registers } from '../model/process.ts';
import { executableIn, spaceFor } from '../model/program.ts';

const TOP_OF_STACK = addressOf((STACK_TOP - 1) as PageNumber);
/** So much of the end of a program's arguments is surely in the top page of its stack. */
const ARGUMENT_BYTES = 2048;

const CONSOLE = [true, false, false].map((isReadable): OpenFile => ({
  kind: 'console',
  isReadable,
  isWritable: !isReadable,
}));

export function firstDifference(a: Readonly<Int32Array>, b: Readonly<Int32Array>): number | undefined {
  for (let index = 1; index < a.length; index++) if (a[index] !== b[index]) return index;
  return undefined;
}

export class ProcessTable {
  /** Oldest first, with those that have ended and not been waited for. */
  readonly all = new Set<ProcessModel>();
  /** The ones that the host starts, in its order. */
  readonly first: readonly ProcessModel[];
  readonly waiting = new Set<ProcessModel>();
  private readonly byContext = new Map<number, ProcessModel>();
  private readonly launches = new Map<ProcessModel, { entry: number; words: string }>();
  /** The child that was being made when a frame of the pool was written. Its root is one of those. */
  private readonly builtFor = new Map<number, ProcessModel>();
  /** For each root that nothing has run in yet, the top page of the stack as it was last written. */
  private readonly stackTops = new Map<number, string>();

  constructor(
    private readonly simulation: Simulation,
    files: FileStore,
  ) {
    this.first = simulation.plan.programs.map(({ name, args = [] }) => {
      const process = this.add(undefined, storedName(name));
      const file = files.named(process.program);
      const executable = executableIn(file)!;
      files.used.add(file);
      process.space = spaceFor(executable, file, 0);
      process.descriptors = new Map(CONSOLE.map((open, fd) => [fd, { open, closesOnExec: false }]));
      const words = toKernelString(`${[name, ...args].join('\0')}\0`).slice(-ARGUMENT_BYTES);
      this.launches.set(process, { entry: executable.entry, words });
      return process;
    });
    simulation.onSpawn((index, pid) => (this.first[index].pid = pid));
  }

  add(parent: ProcessModel | undefined, program: string): ProcessModel {
    const process = new ProcessModel(parent, program, this.simulation.machine.inspect.instructions);
    parent?.children.add(process);
    this.all.add(process);
    this.waiting.add(process);
    return process;
  }

  remove(process: ProcessModel): void {
    process.parent?.children.delete(process);
    this.all.delete(process);
    this.waiting.delete(process);
  }

  /** A kernel may use the context of an ended process again. */
  withContext(id: number): ProcessModel | undefined {
    const process = this.byContext.get(id);
    return process?.state === 'alive' ? process : undefined;
  }

  release(process: ProcessModel): void {
    this.waiting.delete(process);
    this.byContext.delete(process.contextId);
  }

  noteTableFrame(frame: number, child: ProcessModel): void {
    if (!this.waiting.has(this.builtFor.get(frame)!)) this.builtFor.set(frame, child);
  }

  /** The kernel has written to a frame, in an address space that nothing has run in yet. */
  noteLoading(frame: number): void {
    if (this.launches.size < 2) return;
    const { inspect } = this.simulation.machine;
    if (inspect.explain(TOP_OF_STACK).mapping?.frame === frame)
      this.stackTops.set(inspect.activeSpace!.root, this.textIn(frame));
  }

  /** The waiting process that the registers, the root and the stack fit best. */
  identify(id: number, now: Registers, root: number): ProcessModel | undefined {
    const frame = this.simulation.machine.inspect.explain(TOP_OF_STACK).mapping?.frame ?? Infinity;
    const isResident = this.launches.size > 1 && frame < this.simulation.machineOptions.frames;
    const stack = isResident ? this.textIn(frame) : (this.stackTops.get(root) ?? '');
    const fit = (process: ProcessModel): number => {
      const [launch, { context }] = [this.launches.get(process), process];
      if (launch) return launch.entry === now.pc ? 2 + (stack.includes(launch.words) ? launch.words.length : 0) : 0;
      const isAlike = context?.pc === now.pc && firstDifference(context.registers, now.registers) === undefined;
      return (isAlike ? 2 : 0) + (this.builtFor.get(root) === process ? 1 : 0);
    };
    const fits = Array.from(this.waiting, fit);
    const best = Math.max(...fits);
    const [process, ...alike] = [...this.waiting].filter((_, index) => fits[index] === best);
    if (!process) return undefined;
    if (alike.length > 0) for (const each of [process, ...alike]) each.isAmbiguous = true;
    this.stackTops.delete(root);
    this.bind(process, id);
    return process;
  }

  /** Where a program that the host has started must begin. It is asked once, at the first run. */
  entryOf(process: ProcessModel): number | undefined {
    const launch = this.launches.get(process);
    this.launches.delete(process);
    return launch?.entry;
  }

  bind(process: ProcessModel, id: number): void {
    this.waiting.delete(process);
    this.byContext.set((process.contextId = id), process);
  }

  private textIn(frame: number): string {
    return fromLatin1(this.simulation.machine.inspect.frame(frame));
  }
}
