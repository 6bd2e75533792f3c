// A process as its traps and system calls show it.

import type { Trap } from '../../../machine/hardware.ts';
import type { Call } from './call.ts';
import type { FileModel } from './file.ts';
import { SpaceModel } from './space.ts';

export interface Registers {
  readonly registers: Readonly<Int32Array>;
  readonly pc: number;
  /** Undefined stands for all zeros. */
  readonly floats: Readonly<Int32Array> | undefined;
}

/** What a descriptor leads to. dup and fork share one of these, with its offset. */
export interface OpenFile {
  readonly kind: 'file' | 'zeros' | 'pipe' | 'console';
  readonly isReadable: boolean;
  readonly isWritable: boolean;
  readonly file?: FileModel;
  /** The same for both ends. */
  readonly pipe?: object;
  appends?: boolean;
  /** Undefined once two calls have used it at the same time, until a seek tells it again. */
  offset?: number;
  /** The calls that are using the offset, and when there was last more than one. */
  users?: number;
  racedAt?: number;
}

export interface Descriptor {
  readonly open: OpenFile;
  readonly closesOnExec: boolean;
}

export class ProcessModel {
  /** From the result of the call that made it, or of getpid. */
  pid: number | undefined = undefined;
  /** Whether it was taken for one of several that looked alike when it first ran, and so may have another's id. */
  isAmbiguous = false;
  /** What the kernel's events say of it, for messages alone. */
  readonly announced: { pid?: number; signal?: number } = {};
  /** `waiting` until it first runs. An `ended` one may hold memory until its parent has waited for it. */
  state: 'waiting' | 'alive' | 'ended' = 'waiting';
  contextId = 0;
  exitStatus: number | undefined = undefined;
  readonly children = new Set<ProcessModel>();
  space = new SpaceModel();
  descriptors = new Map<number, Descriptor>();
  /** The address of each signal's handler. */
  handlers = new Map<number, number>();
  hasSignalStack = false;
  /** Whether it, or a parent before the fork, has been in a handler. */
  hasHandled = false;
  /** For each signal that it may have been sent, how many of them no handler has had yet. */
  readonly signals = new Map<number, number>();

  /** What it must resume with. Undefined if that cannot be told. */
  context: Registers | undefined = undefined;
  /** Its registers at its last trap, kept in one array as traps are many. */
  readonly savedRegisters = new Int32Array(32);
  /** What it resumes with instead, if it is returning from a handler and the kernel cannot read the frame. */
  handlerContext: Registers | undefined = undefined;
  lastTrap: Trap | undefined = undefined;
  call: Call | undefined = undefined;
  trapsWithoutProgress = 0;
  /** The frames that page tables reached when it last trapped. */
  framesMapped = 0;

  constructor(
    public parent: ProcessModel | undefined,
    public program: string,
    /** The count of instructions at its last trap, or at its birth. */
    public ranAt: number,
  ) {}

  mayHavePid(pid: number): boolean {
    return this.pid === pid || this.pid === undefined || this.isAmbiguous;
  }

  /** Whether a program is being set up for it, by execve or for the host. */
  get isLoading(): boolean {
    return this.call?.name === 'execve' || (this.state === 'waiting' && !this.context);
  }

  /** The page that its last trap was a fault on. */
  get faultPage(): number | undefined {
    return this.lastTrap && 'access' in this.lastTrap ? this.lastTrap.address >>> 12 : undefined;
  }

  /** By how many pages that fault asks its stack to grow. */
  get stackGrowth(): number {
    const { faultPage: page, space } = this;
    return page !== undefined && space.regions.at(page)?.kind === 'stack' ? Math.max(0, space.stackLow - page) : 0;
  }

  get shownPid(): number | undefined {
    return (this.isAmbiguous ? this.announced.pid : this.pid) ?? this.pid ?? this.announced.pid;
  }

  get name(): string {
    if (this.shownPid !== undefined) return `process ${this.shownPid}`;
    return this.parent ? `a child of ${this.parent.name}` : 'a process';
  }
}
