// Every setting of a run, once: the flags of `run` and `debug`, the keys of a config file and the library's options
// all come from this table.

import { DEFAULT_KERNEL_OPTIONS as KERNEL } from '../../kernel/options.ts';
import { type Costs, DEFAULT_MACHINE_OPTIONS as MACHINE } from '../../machine/options.ts';
import { UserError } from '../common/user-error.ts';
import {
  camelCase,
  fields,
  kebabCase,
  listOf,
  oneOf,
  onOff,
  probability,
  type Reader,
  text,
  whole,
} from '../common/values.ts';

interface Setting<T> {
  readonly group: string;
  readonly placeholder: string;
  readonly help: string;
  readonly read: Reader<T>;
  readonly initial: T;
}

const inGroup =
  (group: string) =>
  <T, Initial extends T | undefined>(placeholder: string, read: Reader<T>, initial: Initial, help: string) =>
    ({ group, placeholder, read, initial, help }) as Setting<undefined extends Initial ? T | undefined : T>;

const paging = inGroup('Paging');
const hardware = inGroup('Hardware');
const general = inGroup('The run');

const MAX_FRAMES = 262144;
const WHY_FOUR_FRAMES =
  'One instruction can need four pages at once: it may lie across two pages, and so may the data that it loads or stores. With fewer frames, that instruction would fault for ever.';

function frameCount(value: unknown): number {
  try {
    return whole(4, MAX_FRAMES)(value);
  } catch (cause) {
    throw Number(value) < 4 ? new RangeError(`${(cause as Error).message}. ${WHY_FOUR_FRAMES}`, { cause }) : cause;
  }
}

const DEFAULT_COSTS = Object.entries(MACHINE.costs)
  .map(([name, cost]) => `${kebabCase(name)}=${cost}`)
  .join(', ');
const cycles = whole(0, 1e10);
const costReaders = Object.fromEntries(Object.keys(MACHINE.costs).map((name) => [name, cycles]));
const costs = fields(costReaders as Record<keyof Costs, Reader<number>>);
const trouble = fields({
  readErrors: probability,
  writeErrors: probability,
  slowDisk: whole(0, 2 ** 31),
  reorder: onOff,
  emptyPool: probability,
  interrupts: whole(0, 2 ** 30),
});

// prettier-ignore
export const SETTINGS = {
  frames: paging('N', frameCount, MACHINE.frames, 'the number of 4 KiB frames for user pages'),
  swap: paging('N', whole(0, 1 << 22), undefined, 'the number of swap slots (default: 65536, or twice the frames if that is more)'),
  policy: paging('NAME[:KEY=VALUE]', text, 'clock', 'the replacement policy, by its name or by the path of your own file'),
  allocation: paging('NAME[:KEY=VALUE]', text, KERNEL.allocation, 'the allocation policy: global, equal, proportional, priority, working-set or pff'),
  nice: paging('N,N', listOf(whole(-20, 19)), undefined, 'the priority of each program in turn, from -20 (highest) to 19 (lowest)'),
  pageout: paging('on|off', onOff, KERNEL.pageout, 'whether the page-out daemon runs'),
  watermarks: paging('LOW,HIGH', listOf(whole(1, MAX_FRAMES)), undefined, 'the daemon starts below LOW free frames, and stops at HIGH'),
  prefetch: paging('N', whole(0, 256), KERNEL.prefetch, 'how many pages are read ahead when faults come in order'),
  cluster: paging('N', whole(1, 256), KERNEL.cluster, 'the most pages that one disk request writes back'),
  diskScheduler: paging('fcfs|fair', oneOf('fcfs', 'fair'), KERNEL.diskScheduler, 'the disk serves requests as they come, or gives each process a turn'),
  colouring: paging('on|off', onOff, KERNEL.colouring, 'whether the kernel uses page colouring for the cache'),
  warm: paging('on|off', onOff, false, "start with the programs' files in memory, so that loading them reads nothing from the disk"),

  tlb: hardware('N', whole(0, 4096), MACHINE.tlb.entries, 'the number of TLB entries; with 0, every access walks the page table'),
  tlbWays: hardware('N', whole(0, 4096), MACHINE.tlb.ways, 'the number of entries in each set of the TLB; 0 means fully associative'),
  tlbReplacement: hardware('fifo|random|lru', oneOf('fifo', 'random', 'lru'), MACHINE.tlb.replacement, 'how the TLB chooses the entry to replace'),
  tlbSecondLevel: hardware('N', whole(0, 16384), MACHINE.tlb.secondLevel, 'the number of entries in a second-level TLB'),
  tlbRefill: hardware('hardware|software', oneOf('hardware', 'software'), MACHINE.tlb.refill, 'whether the MMU or the kernel serves a TLB miss'),
  asids: hardware('N', whole(1, 512), MACHINE.tlb.asids, 'the number of address-space ids; with 1, every switch flushes the TLB'),
  trapPage: hardware('KIND', oneOf('none', 'private', 'global', 'locked'), KERNEL.trapPage, "the kind of TLB entry for the kernel's entry code: none, private, global or locked"),
  useBits: hardware('KIND', oneOf('hardware', 'emulated', 'use-only', 'dirty-only'), 'hardware', 'which of the use and dirty bits the MMU sets: hardware (both), emulated (neither), use-only or dirty-only'),
  cache: hardware('SPEC', text, undefined, "the CPU's caches, such as 32k:ways=2:index=vipt,256k:ways=8"),
  kernelFrames: hardware('N', whole(16, 131072), MACHINE.kernelFrames, 'the number of frames for page tables'),
  cost: hardware('NAME=CYCLES,...', costs, undefined, `change what the machine's steps cost. The defaults are ${DEFAULT_COSTS}. Only a policy that sees every reference, such as LRU, pays "reference"`),

  engine: general('translate|interpret', oneOf('translate', 'interpret'), MACHINE.engine, 'how the host runs the CPU; both engines give the same results'),
  seed: general('N', whole(0, 2 ** 32 - 1), MACHINE.seed, 'the seed that fixes every random choice'),
  quantum: general('CYCLES', whole(10_000, 1e9), KERNEL.quantum, 'the length of a time slice'),
  maxInstructions: general('N', whole(0, Number.MAX_SAFE_INTEGER), undefined, 'stop the run after this many instructions, with status 124'),
  maxProcesses: general('N', whole(1, 16384), KERNEL.maxProcesses, 'fork fails when this many processes exist'),
  inject: general('NAME=VALUE,...', trouble, undefined, 'cause trouble on purpose: read-errors=P, write-errors=P, empty-pool=P, slow-disk=CYCLES, reorder, interrupts=INSTRUCTIONS'),
};

export type Settings = { readonly [Key in keyof typeof SETTINGS]: (typeof SETTINGS)[Key]['initial'] };

export const DEFAULT_SETTINGS = Object.fromEntries(
  Object.entries(SETTINGS).map(([key, { initial }]) => [key, initial]),
) as Settings;

export const flagOf = (key: string): string => `--${kebabCase(key)}`;

/** On the command line, such a setting takes no value. Its flag turns it on. */
export const isSwitch = (key: string): boolean => key === 'warm';

/** A setting as the command line gives it. */
export const flagWords = (key: string, value: unknown): string[] =>
  isSwitch(key) ? (onOff(value) ? [flagOf(key)] : []) : [flagOf(key), String(value)];

/** Checks each value on its own. `nameOf` says how an error should name a setting. */
export function readSettings(values: object, nameOf: (key: string) => string): Partial<Settings> {
  const settings: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(values)) {
    const key = camelCase(name) as keyof Settings;
    if (!Object.hasOwn(SETTINGS, key)) {
      throw new UserError(`${nameOf(name)} is not a setting; there are ${Object.keys(SETTINGS).join(', ')}`);
    }
    try {
      if (value !== undefined) settings[key] = SETTINGS[key].read(value);
    } catch (error) {
      throw new UserError(`${nameOf(name)} ${(error as Error).message}`, { cause: error });
    }
  }
  return settings;
}
