// This is virtual memory as the rest of the kernel sees it. The rest may import no other module of vm/, so everything
// behind this one can be replaced. The rest decides what a process may have. Virtual memory decides where each page is.

import type { DiskBlock, Frame, Hardware, MemoryTrap, PageNumber } from '../../machine/hardware.ts';
import type { RareCalls } from '../rare-calls.ts';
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

// Both sides use these types and constants.
export type { PageId, PolicyFactory, PolicyState } from '../replacement/policy.ts';
export * from './layout.ts';
export * from './region.ts';

// The kernel calls this once, at boot: (services: KernelServices) => VirtualMemory.
export { startVirtualMemory } from './virtual-memory.ts';

/** The rest of the kernel gives virtual memory these things to work with. */
export interface KernelServices {
  readonly hardware: Hardware;
  readonly options: KernelOptions;
  readonly disk: DiskDriver;
  /** Virtual memory can start tasks of its own with this, such as a daemon. */
  readonly scheduler: Scheduler;
  readonly legal: LegalAccesses;
  /** Ends a process at once, wherever it sleeps. If that is the running process, this throws. */
  readonly kill: (process: Process, ending: Ending) => void;
  /** Tells the summary, the log and the debugger of a step. Nothing depends on it. */
  readonly announce: Announce;
}

/** A method that cannot do its job throws a SystemError. Only the methods that return `Sleeps` may sleep. */
export interface VirtualMemory {
  /** Makes an empty address space, or throws ENOMEM. */
  newSpace(pid: Pid): AddressSpace;
  /** Gives the empty `child` the heap, regions and contents of `parent`. If it throws, the caller destroys `child`. */
  fork(parent: Process, child: AddressSpace): Sleeps | void;
  /** Makes the MMU use this space's page table. It is called on every switch, and by exec. */
  activate(space: AddressSpace): void;
  /** Returns the frame of the space's root page table. */
  pageTableOf(space: AddressSpace): Frame;

  /**
   * Makes an access possible, and the access is then tried again. System calls also reach user memory through the MMU,
   * and their faults come with `inKernel`. Throws a BadAccess if the access is illegal. A SystemError ends the process.
   * The method may count the fault in `process.usage`, for getrusage.
   */
  fault(process: Process, trap: MemoryTrap, inKernel: boolean): Sleeps;

  /** Makes an object with no references. It holds `size` zeros, unless it lies on the disk from `firstBlock` on. */
  newObject(description: ObjectDescription): MemoryObject;
  /** Copies `bytes` from or to an object, within its size, for read and write. Its mappings see the same bytes. */
  transfer(process: Process, object: MemoryObject, offset: number, bytes: Uint8Array, access: 'load' | 'store'): Sleeps;

  /** Counts what is free and what is in use, for sysinfo and for finding leaks at shutdown. */
  count(): MemoryCounts;

  // All the rest is optional. By default nothing happens, except where a comment says otherwise.

  /** Called when exec, brk or mmap has added a region. A design that does not wait for faults can fill it now. */
  populate?(process: Process, region: Region): Sleeps;
  /** Called when an access is done or given up, so its pages may be evicted. It is also called without any fault. */
  unpin?(process: Process): void;
  /** Called by the timer's interrupt, once in each time slice while some task can run. */
  tick?(): void;

  // These help to divide the frames among processes.
  processStarted?(process: Process): void;
  /** Called when the process has run some instructions. `process.usage.instructions` is its own clock. */
  processRan?(process: Process): void;
  /** Called after the process's address space has been destroyed, unless vfork had lent it another's. */
  processEnded?(process: Process): void;
  /** Called before each return to user mode. Load control keeps a process here while it is swapped out. */
  waitForTurn?(process: Process): Sleeps;
  /** Called when no task can run. No tick comes until a task can run again. */
  idle?(): void;

  // These serve the system calls that steer paging. Their ranges have no holes.
  /** Serves msync. With `wait`, it sleeps until the dirty pages of files in the range are on the disk. */
  sync?(process: Process, range: PageRange, wait: boolean): Sleeps;
  /** Serves madvise, except that MADV_DONTNEED and MADV_FREE go to `discardPages`. */
  advise?(process: Process, range: PageRange, advice: Region['advice'] | 'will-need' | 'page-out'): void;
  /** These serve mlock and munlock. By default mlock fails with EPERM, as on Linux when the limit is zero. */
  lock?(process: Process, range: PageRange): Sleeps;
  unlock?(process: Process, range: PageRange): void;
  /** mmap places each page of an object at a page number equal to its index modulo this. The default is 1. */
  readonly colours?: number;
  /**
   * Serves the debugger, the report and mincore. By default the tools show what the machine sees, and mincore fails.
   */
  readonly inspector?: MemoryInspector;
  /** Serves mremap, fsync and the rarer kinds of advice. ../rare-calls.ts gives the defaults. */
  readonly rareCalls?: RareCalls;
  /** Serves the debugger's `evict`. Returns false if the frame's page cannot be evicted, which is the default. */
  evict?(frame: Frame): boolean;
  /** Serves --warm, which is refused by default. Puts the first `bytes` of a file in memory at boot. */
  preload?(file: MemoryObject, bytes: Uint8Array): void;
}

/** This is one process's memory. No method here sleeps, so even a process that is out of memory can exit. */
export interface AddressSpace {
  /** The rest of the kernel reads the regions, but never changes them itself. */
  readonly regions: RegionList;
  /** The bounds of the heap, as byte addresses. exec and brk set them. */
  heap: { start: number; end: number };
  /** getrusage reports these, if they are counted: the pages that are mapped now, and the most that ever were. */
  readonly resident?: number;
  readonly peakResident?: number;

  /** Adds a region, whose range is free. Its object must last as long as any part of the region does. */
  addRegion(region: Region): void;
  /** Removes all regions and pages in the range. */
  removeRange(range: PageRange): void;
  /** mprotect calls these two in turn. The first changes the regions, and the second changes the page table. */
  changeRange(range: PageRange, traits: Pick<Region, 'protection'>): void;
  refreshRights(range: PageRange): void;
  /** Frees the pages in the range, but keeps its regions. The next touch finds zeros, or the object's page. */
  discardPages(range: PageRange): void;
  /** Called for a page that is in no region. If the stack may grow to hold the page, it grows and is returned. */
  growStack(pageNumber: PageNumber): Region | undefined;
  /** Gives back everything that the address space holds. */
  destroy(): void;
}

export interface ObjectDescription {
  readonly name: string;
  /** Evicted pages go to this area: `file` for a file, and `swap` for shared memory. */
  readonly area: Area;
  readonly size: number;
  readonly firstBlock?: DiskBlock;
  /** The object calls this when its last reference has been released. */
  readonly onFreed?: () => void;
}

/** These pages belong to no single address space. They are a file, or anonymous memory that processes share. */
export interface MemoryObject {
  readonly name: string;
  readonly area: Area;
  /** The size is in bytes. */
  readonly size: number;
  /** Sets the size. New pages are zeros. Pages beyond the new end are freed, and unmapped from every address space. */
  resize(bytes: number): void;
  /** The object's pages are freed when each `retain` has had its `release`. */
  retain(): void;
  release(): void;
}

export interface MemoryCounts {
  readonly freeFrames: number;
  readonly swapSlotsInUse: number;
  /** These frames hold page tables. */
  readonly kernelFramesInUse: number;
}
