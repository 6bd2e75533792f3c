// Virtual memory as the rest of the kernel sees it. This is the only module of vm/ that the rest may import, so all
// that lies behind it can be replaced. The rest decides what a process may have; virtual memory decides where it is.

import type { DiskBlock, Frame, Hardware, MemoryTrap, PageNumber } from '../../machine/hardware.ts';
import type { MemoryCorners } from '../corners.ts';
import type { DiskDriver } from '../devices/disk-driver.ts';
import type { Announce, Area } from '../events.ts';
import type { MemoryInspector } from '../inspect.ts';
import type { KernelOptions } from '../options.ts';
import type { Ending } from '../process/ending.ts';
import type { LegalAccesses } from '../process/legal-access.ts';
import type { Pid, Process } from '../process/process.ts';
import type { Scheduler } from '../process/scheduler.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { PageRange } from './layout.ts';
import type { Region } from './region.ts';
import type { RegionList } from './region-list.ts';

// The words that both sides use.
export type { PageId, PolicyFactory, PolicyState } from '../replacement/policy.ts';
export * from './layout.ts';
export * from './region.ts';

// Called once, at boot: (services: KernelServices) => VirtualMemory.
export { startVirtualMemory } from './virtual-memory.ts';

/** What virtual memory is given to work with. */
export interface KernelServices {
  readonly hardware: Hardware;
  readonly options: KernelOptions;
  readonly disk: DiskDriver;
  /** For tasks of its own, such as a daemon. */
  readonly scheduler: Scheduler;
  readonly legal: LegalAccesses;
  /** Ends a process at once, wherever it sleeps. If that is the running process, this throws. */
  readonly kill: (process: Process, ending: Ending) => void;
  /** For the summary, the log and the debugger. Nothing depends on it. */
  readonly announce: Announce;
}

/** A call that cannot be served throws a SystemError. Only those that return `Sleeps` may wait. */
export interface VirtualMemory {
  /** An empty address space, or ENOMEM. */
  newSpace(pid: Pid): AddressSpace;
  /** Gives the empty `child` the heap, regions and contents of `parent`. If it fails, `child` is destroyed. */
  fork(parent: Process, child: AddressSpace): Sleeps | void;
  /** Has the MMU translate through this space. Called on every switch, and by exec. */
  activate(space: AddressSpace): void;
  /** The frame of its root page table. */
  pageTableOf(space: AddressSpace): Frame;

  /**
   * Makes an access possible; it is then tried again. System calls reach user memory through the MMU too, and their
   * faults come here with `inKernel`. Throws a BadAccess if the access is illegal. A SystemError ends the process.
   * For getrusage, it may count the fault in `process.usage`.
   */
  fault(process: Process, trap: MemoryTrap, inKernel: boolean): Sleeps;

  /** `size` bytes of zeros, unless they lie on the disk from `firstBlock` on. Nobody has retained it yet. */
  newObject(description: ObjectDescription): MemoryObject;
  /** For read and write: moves `bytes` from or to an object, within its size, as its mappings see it. */
  transfer(process: Process, object: MemoryObject, offset: number, bytes: Uint8Array, access: 'load' | 'store'): Sleeps;

  /** For sysinfo, and to tell of leaks at shutdown. */
  count(): MemoryCounts;

  // All the rest is optional. By default nothing happens, except where a comment says otherwise.

  /** exec, brk or mmap has just added the region. For a design that does not wait for faults. */
  populate?(process: Process, region: Region): Sleeps;
  /** The access that faulted is done, or given up, so its pages may go. Called often, with or without a fault. */
  unpin?(process: Process): void;
  /** The timer's interrupt, once a time slice while there is something to run. */
  tick?(): void;

  // For sharing frames out among processes.
  processStarted?(process: Process): void;
  /** It has just run some instructions; `process.usage.instructions` is its own clock. */
  processRan?(process: Process): void;
  /** Its address space has been destroyed already, unless vfork had lent it another's. */
  processEnded?(process: Process): void;
  /** Called before each return to user mode. Load control keeps a process here while it is swapped out. */
  waitForTurn?(process: Process): Sleeps;
  /** No task can run. No tick comes until one can. */
  idle?(): void;

  // For the calls that steer paging. Their ranges have no holes.
  /** msync. */
  sync?(process: Process, range: PageRange, wait: boolean): Sleeps;
  /** madvise, but for MADV_DONTNEED and MADV_FREE, which are `discardPages`. */
  advise?(process: Process, range: PageRange, advice: Region['advice'] | 'will-need' | 'page-out'): void;
  /** mlock and munlock. By default mlock fails with EPERM, as on Linux where the limit is zero. */
  lock?(process: Process, range: PageRange): Sleeps;
  unlock?(process: Process, range: PageRange): void;
  /** mmap places each page of an object at a page number equal to its index modulo this. By default 1. */
  readonly colours?: number;
  /** For the debugger, the report and mincore. By default the tools show what the machine sees, and mincore fails. */
  readonly inspector?: MemoryInspector;
  /** For mremap, fsync and the rarer advice. Its own file gives the defaults. */
  readonly corners?: MemoryCorners;
  /** For the debugger's `evict`. False if the frame's page cannot go, as by default. */
  evict?(frame: Frame): boolean;
}

/** One process's memory. None of this sleeps, so even a process that is out of memory can exit. */
export interface AddressSpace {
  /** The rest of the kernel only reads these. */
  readonly regions: RegionList;
  /** In bytes. exec and brk set it. */
  heap: { start: number; end: number };
  /** For getrusage, if they are counted: the pages that are mapped now, and the most that ever were. */
  readonly resident?: number;
  readonly peakResident?: number;

  /** Its range is free. The region's object must last for as long as any part of the region does. */
  addRegion(region: Region): void;
  /** Takes away whatever regions and pages are in the range. */
  removeRange(range: PageRange): void;
  /** mprotect calls these two in turn: the first changes the regions, and the second the page table. */
  changeRange(range: PageRange, traits: Pick<Region, 'protection'>): void;
  refreshRights(range: PageRange): void;
  /** Empties the range but keeps its regions: the next touch finds zeros, or the object's page. */
  discardPages(range: PageRange): void;
  /** Asked about a page that is in no region. Returns the stack, if it may grow to hold the page and now does. */
  growStack(pageNumber: PageNumber): Region | undefined;
  /** Gives back all that it holds. */
  destroy(): void;
}

export interface ObjectDescription {
  readonly name: string;
  /** Where its pages go when they leave memory: `file` for a file, and `swap` for shared memory. */
  readonly area: Area;
  readonly size: number;
  readonly firstBlock?: DiskBlock;
  /** To be called when the last reference to it has been released. */
  readonly onFreed?: () => void;
}

/** Pages that belong to no one address space: a file, or anonymous memory that processes share. */
export interface MemoryObject {
  readonly name: string;
  readonly area: Area;
  /** In bytes. */
  readonly size: number;
  /** New pages are zeros. Pages beyond the new end are freed, and vanish from every address space that maps them. */
  resize(bytes: number): void;
  /** Its pages are freed when each `retain` has had its `release`. */
  retain(): void;
  release(): void;
}

export interface MemoryCounts {
  readonly freeFrames: number;
  readonly swapSlotsInUse: number;
  /** Frames for page tables. */
  readonly kernelFramesInUse: number;
}
