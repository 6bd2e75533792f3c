// The hardware as the kernel sees it. This is the only module of the machine that the kernel may import.
// Every operation here is charged to the simulated clock, and none of them covers for a kernel bug.

/** A number that the type checker keeps apart from numbers of other kinds. */
export type Distinct<Kind extends string> = number & { readonly kind: Kind };

/** Unsigned, 32 bits. */
export type VirtualAddress = Distinct<'virtual address'>;
/** The top 20 bits of a virtual address. */
export type PageNumber = Distinct<'page number'>;
/** A page of physical memory. */
export type Frame = Distinct<'frame'>;
/** A page-sized block of the disk. */
export type DiskBlock = Distinct<'disk block'>;

export const PAGE_SIZE = 4096;

export const pageOf = (address: VirtualAddress): PageNumber => (address >>> 12) as PageNumber;
export const offsetOf = (address: VirtualAddress): number => address & (PAGE_SIZE - 1);
export const addressOf = (page: PageNumber): VirtualAddress => (page * PAGE_SIZE) as VirtualAddress;

/** The flags of an Sv32 page-table entry. The frame stands above them, from bit 10. */
export const Pte = {
  VALID: 1 << 0,
  READ: 1 << 1,
  WRITE: 1 << 2,
  EXECUTE: 1 << 3,
  USER: 1 << 4,
  GLOBAL: 1 << 5,
  /** The RISC-V manual calls it "accessed". */
  USED: 1 << 6,
  DIRTY: 1 << 7,
} as const;

export const ENTRIES_PER_TABLE = 1024;
/** An entry of the root that has rights maps a megapage: this many pages, from a frame that is a multiple of it. */
export const PAGES_PER_MEGAPAGE = 1024;
export const makeEntry = (frame: Frame, flags: number): number => (frame << 10) | flags;
export const frameOf = (entry: number): Frame => (entry >>> 10) as Frame;

export type Access = 'fetch' | 'load' | 'store';

/** A translation that the MMU could not finish. Only a software-loaded TLB reports `tlb-miss`. */
export interface MemoryTrap {
  readonly cause: 'page-fault' | 'tlb-miss';
  readonly address: VirtualAddress;
  readonly access: Access;
}

/**
 * Why user mode stopped. The pc is left at the instruction that trapped, or was about to run, and that instruction
 * has had no effect. A system call counts as an executed instruction; the kernel moves the pc past it.
 */
export type Trap =
  | MemoryTrap
  | { readonly cause: 'misaligned-atomic'; readonly address: VirtualAddress }
  | { readonly cause: 'system-call' | 'breakpoint' | 'illegal-instruction' | 'interrupt' };

/** What a process keeps of the CPU while it is not running. */
export interface Context {
  readonly registers: Int32Array;
  pc: VirtualAddress;
  /**
   * f0 to f31, each as its low word and its high word, and then fcsr. Undefined stands for all zeros: the CPU makes
   * the array when the process first uses floating point, so that other processes have nothing to save.
   */
  floats?: Int32Array;
}

/** The length of a context's `floats`. */
export const FLOAT_WORDS = 65;

export interface Cpu {
  /** What each trap costs, into the kernel and back. `run` charges it. */
  readonly trapCycles: number;
  /** Instructions executed since the machine started. */
  instructions(): number;
  /** Runs user code from `context`, in the active address space, until it traps; then saves it to `context`. */
  run(context: Context): Trap;
  /** Lets time pass until a device interrupts. Returns false, at once, if none ever will. */
  waitForInterrupt(): boolean;
  /** From now on each trap fetches the kernel's entry code, at `address`, through the TLB. */
  setTrapVector(address: VirtualAddress): void;
}

/** Frames 0 to `userFrames - 1` are for user pages. The `kernelFrames` after them are for page tables. */
export interface PhysicalMemory {
  readonly userFrames: number;
  readonly kernelFrames: number;
  /** How many pages fit in one way of the CPU's cache; 1 without a cache. */
  readonly colours: number;
  /** `index` counts 32-bit words from the start of the frame. */
  readWord(frame: Frame, index: number): number;
  writeWord(frame: Frame, index: number, value: number): void;
  read(frame: Frame, offset: number, into: Uint8Array): void;
  write(frame: Frame, offset: number, bytes: Uint8Array): void;
  zero(frame: Frame): void;
  copy(from: Frame, to: Frame): void;
}

export interface Mmu {
  /** How many address-space ids the TLB tells apart; 1 means that it has none. */
  readonly asids: number;
  /** Whether the hardware sets Pte.USED and Pte.DIRTY. It ignores a bit that it does not set. */
  readonly hasUseBit: boolean;
  readonly hasDirtyBit: boolean;
  readonly refill: 'hardware' | 'software';

  /** Translates through the page table at `root` from now on. Flushes nothing. */
  activate(root: Frame, asid: number): void;
  /** Drops the TLB's entry for one page, or for the megapage around it, even a global or locked one. */
  flushPage(asid: number, page: PageNumber): void;
  /** Drops the entries of one address space, apart from global and locked ones. */
  flushAsid(asid: number): void;
  /** Drops every entry that is not locked. */
  flushAll(): void;
  /**
   * Puts a page-table entry into the TLB for the active address space. With a software-loaded TLB, an access that
   * finds no entry, or a store that finds one without Pte.DIRTY (where the hardware has the bit), is a `tlb-miss`.
   * With `isMegapage`, `entry` is the root's, and covers the whole megapage around `page`.
   */
  loadEntry(page: PageNumber, entry: number, locked: boolean, isMegapage?: boolean): void;

  /** The kernel's own access to the active address space, within one page. It is checked like a user's. */
  readUser(address: VirtualAddress, into: Uint8Array): MemoryTrap | undefined;
  writeUser(address: VirtualAddress, bytes: Uint8Array): MemoryTrap | undefined;

  /** Reports every access that translates, in order. Real hardware cannot; LRU, LFU, ARC and MIN need it. */
  watchReferences(listener: (frame: Frame, access: Access) => void): void;
  /** The same, summed up and far faster: before the kernel runs again, each frame used is reported, the latest last. */
  countReferences(listener: (frame: Frame, times: number) => void): void;
}

/** Moves `frames.length` neighbouring blocks, starting at `block`, to or from those frames. */
export interface DiskRequest {
  readonly id: number;
  readonly direction: 'read' | 'write';
  readonly block: DiskBlock;
  readonly frames: readonly Frame[];
}

/** A write takes its data when the disk starts on it; a read delivers its data when it ends. */
export interface Disk {
  /** Blocks 0 to `swapBlocks - 1` are the swap area. The `fileBlocks` after them are for files. */
  readonly swapBlocks: number;
  readonly fileBlocks: number;
  /** Joins the disk's queue, and returns at once. */
  submit(request: DiskRequest): void;
  /** The next finished request. The disk interrupts for as long as there is one. */
  takeCompleted(): { readonly id: number; readonly failed: boolean } | undefined;
}

export interface Timer {
  readonly cyclesPerSecond: number;
  /** Cycles since the machine started. */
  now(): number;
  /** Interrupts from `cycle` on, until it is set again. Infinity turns it off. */
  setAlarm(cycle: number): void;
}

export interface Console {
  write(stream: 'stdout' | 'stderr', bytes: Uint8Array): void;
  /** Asks for up to `count` bytes. Simulated time stands still until they come, so that a run can be replayed. */
  requestInput(count: number): void;
  /** The answer, once it has come; empty at the end of input. The console interrupts until it is taken. */
  takeInput(): Uint8Array | undefined;
}

export interface Hardware {
  readonly cpu: Cpu;
  readonly memory: PhysicalMemory;
  readonly mmu: Mmu;
  readonly disk: Disk;
  readonly timer: Timer;
  readonly console: Console;
  /** A whole number from 0 to `bound - 1`, fixed by the run's seed. */
  random(bound: number): number;
}
