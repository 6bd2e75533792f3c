// Whether memory could really be short, under the most wasteful design that is still right: one that gives every page
// of every region a frame at once, shares nothing, and frees a child only when its parent has waited for it.

import { pagesFor } from '../../../kernel/vm/layout.ts';
import { ENTRIES_PER_TABLE, PAGE_SIZE } from '../../../machine/hardware.ts';
import { grouped } from '../../common/text.ts';
import type { Simulation } from '../../simulation/simulation.ts';
import type { Storage } from '../view/storage.ts';
import type { FileStore } from './file-store.ts';
import type { ProcessModel } from './process.ts';
import { executableIn } from './program.ts';

/** A root, and a leaf for the kernel's own entry code. */
const TABLES_PER_SPACE = 2;
/** For the program, the stack and the above. */
const TABLES_FOR_EXEC = 5;
/** Until a program has run, it is not known how much stack the kernel gives one at once. */
const FIRST_STACK_GUESS = 64;

export type Resource = 'frames' | 'slots' | 'tables';

interface Demand {
  pages: number;
  locked: number;
  tables: number;
}

/** The pages that a call or fault which is not over may have taken. */
function pagesAskedFor({ call, space, stackGrowth }: ProcessModel): number {
  if (stackGrowth > 0) return stackGrowth;
  switch (call?.name) {
    case 'mmap2':
      return pagesFor(call.args[1]);
    case 'mremap':
      return pagesFor(call.args[2]);
    case 'brk':
      return Math.max(0, pagesFor(call.args[0]) - space.heap.end);
    case 'execve':
      return (executableIn(call.file)?.segments ?? []).reduce((sum, part) => sum + pagesFor(part.memorySize) + 1, 0);
  }
  const buffers = [...(call?.inputs ?? []), ...(call?.outputs ?? [])];
  const bytes = buffers.reduce((sum, { from, to }) => sum + to - from, 0);
  return call?.file?.changes.has(call) ? pagesFor(call.truncatesTo ?? bytes + PAGE_SIZE) : 0;
}

export class Shortage {
  /** The largest stack that a program has been started with. */
  firstStackPages: number | undefined;
  /** When the regions last exceeded the room, and when locked pages or page tables last may have. */
  private overcommittedAt = -1;
  private shortAt = -1;

  constructor(
    private readonly simulation: Simulation,
    private readonly processes: ReadonlySet<ProcessModel>,
    private readonly files: FileStore,
    private readonly storage: Storage,
  ) {}

  /** Call this before demand falls or room grows, so that no moment of shortage is missed. */
  note(): void {
    const { frames, kernelFrames } = this.simulation.machineOptions;
    const { pages, locked, tables } = this.demand(this.areFramesUsedUp ? this.room : Infinity);
    const now = this.simulation.machine.inspect.instructions;
    if (pages + this.reserve > this.room) this.overcommittedAt = now;
    if ((locked > 0 && 2 * locked + this.reserve > frames) || tables >= kernelFrames) this.shortAt = now;
  }

  /** A request may be refused for what it would come to need. To `kill`, the frames must also have been used up. */
  wasPossibleSince(time: number, purpose: 'refuse' | 'kill' = 'refuse'): boolean {
    if (this.storage.diskErrors > 0 || this.simulation.plan.settings.inject?.emptyPool) return true;
    this.note();
    return this.shortAt >= time || (this.overcommittedAt >= time && (purpose === 'refuse' || this.areFramesUsedUp));
  }

  describeRoom(): string {
    const { pages, tables } = this.demand(Infinity);
    const { frames, swapBlocks, kernelFrames } = this.simulation.machineOptions;
    if (pages + this.reserve > this.room)
      return `Only ${grouped(this.storage.framesUsed)} of the ${grouped(frames)} frames have ever been filled`;
    const room = `${grouped(frames)} frames, ${grouped(swapBlocks)} swap slots and ${grouped(kernelFrames)} frames for page tables`;
    return `All the processes together need at most ${grouped(pages)} pages and ${grouped(tables)} frames for page tables, and there are ${room}`;
  }

  /** What has all been handed out at some time, though little of it was needed when the process last trapped. */
  likelyLeaks({ framesMapped }: ProcessModel): Resource[] {
    const { frames, swapBlocks, kernelFrames } = this.simulation.machineOptions;
    const { tableFramesUsed, slotsWritten } = this.storage;
    if (tableFramesUsed >= kernelFrames) return ['tables'];
    return [
      swapBlocks > 0 && slotsWritten.size >= swapBlocks && ('slots' as const),
      this.areFramesUsedUp && framesMapped + this.reserve <= frames && ('frames' as const),
    ].filter((resource) => resource !== false);
  }

  get areFramesUsedUp(): boolean {
    return this.storage.framesUsed + this.reserve >= this.simulation.machineOptions.frames;
  }

  /** What a kernel may keep free, pinned or on its way to the disk. */
  private get reserve(): number {
    return 4 + Math.floor(this.simulation.machineOptions.frames / 8);
  }

  /** A page may keep its slot while it is resident, so the two do not add up. Some kernels never swap. */
  private get room(): number {
    const { frames, swapBlocks } = this.simulation.machineOptions;
    return this.storage.slotsWritten.size > 0 ? Math.max(frames, swapBlocks) : frames;
  }

  /** The counting stops once there are more pages than `enough`. */
  private demand(enough: number): Demand {
    const total = { pages: 0, locked: 0, tables: 0 };
    const objects = new Set(this.files.used);
    for (const process of this.processes) {
      if (total.pages > enough) break;
      const { space, call, descriptors, isLoading } = process;
      const asked = pagesAskedFor(process);
      total.pages += space.pages + asked + (isLoading ? (this.firstStackPages ?? FIRST_STACK_GUESS) : 0);
      total.tables += TABLES_PER_SPACE + space.regions.leafTables.size + (isLoading ? TABLES_FOR_EXEC : 0);
      if (asked > 0) total.tables += Math.ceil(asked / ENTRIES_PER_TABLE) + 1;
      total.locked +=
        (space.locksMore ? space.pages + asked : space.regions.lockedPages) +
        (call?.name === 'mlock' ? pagesFor(call.args[1]) + 1 : 0);
      for (const object of space.regions.objects.keys()) objects.add(object);
      for (const { open } of descriptors.values()) if (open.file) objects.add(open.file);
    }
    for (const { mostBytes } of objects) total.pages += pagesFor(mostBytes);
    return total;
  }
}
