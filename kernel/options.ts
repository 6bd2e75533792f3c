// What can be chosen when the kernel boots.

import type { DiskBlock } from '../machine/hardware.ts';
import type { PageId, PolicyFactory } from './vm/interface.ts';

export interface KernelOptions {
  /** A name from replacement/registry.ts with its parameters, or a policy of the user's own. */
  readonly policy: string | PolicyFactory;
  /** A name from allocation/registry.ts with its parameters. */
  readonly allocation: string;
  readonly pageout: boolean;
  /** The daemon wakes below `low` free frames and stops at `high`. By default they follow the size of memory. */
  readonly watermarks?: { readonly low: number; readonly high: number };
  /** Pages to read ahead of a sequential fault. */
  readonly prefetch: number;
  /** The most pages in one write-back. */
  readonly cluster: number;
  readonly diskScheduler: 'fcfs' | 'fair';
  readonly colouring: boolean;
  /** How the TLB holds the kernel's entry code, which every trap fetches. With `none` it takes no entry. */
  readonly trapPage: 'none' | 'private' | 'global' | 'locked';
  /** The time slice, in cycles. */
  readonly quantum: number;
  readonly maxProcesses: number;
  /** The chance that the kernel pool refuses a frame, to exercise the code that undoes a failed call. */
  readonly poolFailureRate: number;
  /** Whether `evict` events carry the policy's reason. */
  readonly explain: boolean;
  /** The future, for MIN. */
  readonly nextUse?: (page: PageId) => number;
}

export const DEFAULT_KERNEL_OPTIONS: KernelOptions = {
  policy: 'clock',
  allocation: 'global',
  pageout: true,
  prefetch: 0,
  cluster: 1,
  diskScheduler: 'fcfs',
  colouring: false,
  trapPage: 'none',
  quantum: 1_000_000,
  maxProcesses: 1024,
  poolFailureRate: 0,
  explain: false,
};

/** A file that lies on the disk at boot, in neighbouring blocks. */
export interface BootFile {
  readonly name: string;
  readonly size: number;
  readonly firstBlock: DiskBlock;
}
