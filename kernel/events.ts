// Every step that the kernel announces. The summary, the log, the debugger and the report are all listeners.

import type { Access, DiskBlock, Frame, PageNumber, VirtualAddress } from '../machine/hardware.ts';
import type { Ending } from './process/ending.ts';
import type { Pid, Usage } from './process/process.ts';
import type { PageId } from './vm/interface.ts';

/** Where the page of a fault came from. */
export type FaultKind =
  | 'swap-in'
  | 'file-in'
  | 'zero-fill'
  | 'copied' // from the frame of a copy-on-write page
  | 'in-transit' // another fault's read, or read-ahead, was already bringing it
  | 'reclaimed' // evicted, but its frame had not been reused yet
  | 'resident' // in memory for another process, or for the page cache
  | 'last-owner' // copy-on-write, with nobody left to copy it for
  | 'invalidated' // the replacement policy had marked it invalid
  | 'use-bit' // these two stand in for a bit that the hardware lacks
  | 'dirty-bit';

/** A major fault is one that waits for a read of its own. */
export const isMajor = (kind: FaultKind): boolean => kind === 'swap-in' || kind === 'file-in';

export type EvictionCause = 'daemon' | 'direct-reclaim' | 'quota' | 'read-ahead' | 'swap-out' | 'madvise';
export type Area = 'swap' | 'file';

type Events<Fields> = { [Type in keyof Fields]: Readonly<{ type: Type } & Fields[Type]> }[keyof Fields];
type InFrame = { page: PageId; frame: Frame };
type OnDisk = { area: Area; block: DiskBlock };
type InSpace = { pid: Pid; pageNumber: PageNumber };

export type KernelEvent = Events<{
  // Processes
  spawn: { pid: Pid; parent: Pid; program: string };
  exec: { pid: Pid; program: string };
  exit: { pid: Pid; ending: Ending; pc: VirtualAddress; usage: Usage };
  switch: { pid: Pid };
  sleep: { pid: Pid; waitsFor: string };
  wake: { pid: Pid };
  syscall: { pid: Pid; name: string; args: readonly number[] };
  'syscall-done': { pid: Pid; name: string; result: number };
  unsupported: { pid: Pid; name: string; what: string };
  /** A handler is entered. The context that was interrupted at `pc` is saved on the user's stack, at `savedAt`. */
  signal: {
    pid: Pid;
    signal: number;
    reason: string;
    handler: VirtualAddress;
    savedAt: VirtualAddress;
    pc: VirtualAddress;
  };
  'signal-return': { pid: Pid; pc: VirtualAddress };
  oom: { pid: Pid; pages: number };

  // Faults
  fault: { pid: Pid; address: VirtualAddress; access: Access; pc: VirtualAddress };
  'fault-done': InSpace & InFrame & { kind: FaultKind; cycles: number };
  'tlb-refill': InSpace;
  'stack-grow': InSpace;
  map: InSpace & InFrame & { writable: boolean };
  protect: InSpace & InFrame & { writable: boolean };
  unmap: InSpace & InFrame;
  'cow-share': InSpace & { page: PageId; child: Pid };
  'cow-copy': InSpace & { page: PageId; original: PageId };

  // Bringing pages in
  'frame-assigned': InFrame & { wrongColour: boolean };
  'zero-fill': InFrame;
  'page-in': InFrame & OnDisk & { again: boolean };
  'page-in-done': InFrame & { failed: boolean };
  reclaim: InFrame;
  prefetch: InFrame;
  'prefetch-used': { page: PageId };
  'prefetch-wasted': { page: PageId };
  'file-access': InFrame & { file: string; offset: number; access: Access };

  // Sending pages out
  'daemon-start': { free: number };
  'daemon-stop': { free: number };
  /** `scanned` counts the use bits that the policy has read since the last eviction. */
  evict: InFrame & { cause: EvictionCause; reason: string | undefined; scanned?: number };
  /** The host adds this after an eviction's `unmap`, if the machine saw the page flushed from the TLB. */
  'tlb-invalidate': InSpace & InFrame;
  'write-back': InFrame & OnDisk & { clustered: boolean };
  'write-back-done': InFrame & { failed: boolean };
  /** `page` is there while the frame's contents can still be reclaimed. */
  'frame-freed': { frame: Frame; page: PageId | undefined };
  'page-freed': { page: PageId };
  'block-allocated': OnDisk;
  'block-freed': OnDisk;

  // Allocation and load control
  quota: { pid: Pid; frames: number };
  /** The page leaves the working set of a process. It stays in its frame, unmapped, until the frame is needed. */
  trim: InFrame & { pid: Pid; reason: string | undefined };
  'process-swap-out': { pid: Pid; pages: number };
  'process-swap-in': { pid: Pid; pages: number };
}>;

export type Announce = (event: KernelEvent) => void;
