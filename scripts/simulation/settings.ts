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
  frames: paging('N', whole(4, MAX_FRAMES), MACHINE.frames, 'frames of 4 KiB for user pages'),
  swap: paging('N', whole(0, 1 << 22), undefined, 'swap slots (default: 65536, or twice the frames if that is more)'),
  policy: paging('NAME[:KEY=VALUE]', text, 'clock', 'replacement policy, or the path of your own'),
  allocation: paging('NAME[:KEY=VALUE]', text, KERNEL.allocation, 'global, equal, proportional, priority, working-set or pff'),
  nice: paging('N,N', listOf(whole(-20, 19)), undefined, 'priority of each program in turn, from -20 (highest) to 19'),
  pageout: paging('on|off', onOff, KERNEL.pageout, 'the page-out daemon'),
  watermarks: paging('LOW,HIGH', listOf(whole(1, MAX_FRAMES)), undefined, 'free frames at which the daemon starts and stops'),
  prefetch: paging('N', whole(0, 256), KERNEL.prefetch, 'pages to read ahead of a sequential fault'),
  cluster: paging('N', whole(1, 256), KERNEL.cluster, 'the most pages in one write-back'),
  diskScheduler: paging('fcfs|fair', oneOf('fcfs', 'fair'), KERNEL.diskScheduler, 'first come, or a turn for each process'),
  colouring: paging('on|off', onOff, KERNEL.colouring, 'page colouring for the cache'),

  tlb: hardware('N', whole(0, 4096), MACHINE.tlb.entries, 'TLB entries'),
  tlbWays: hardware('N', whole(0, 4096), MACHINE.tlb.ways, 'entries in a set; 0 is fully associative'),
  tlbReplacement: hardware('fifo|random|lru', oneOf('fifo', 'random', 'lru'), MACHINE.tlb.replacement, 'which entry goes'),
  tlbSecondLevel: hardware('N', whole(0, 16384), MACHINE.tlb.secondLevel, 'entries of a second-level TLB'),
  tlbRefill: hardware('hardware|software', oneOf('hardware', 'software'), MACHINE.tlb.refill, 'who serves a TLB miss'),
  asids: hardware('N', whole(1, 512), MACHINE.tlb.asids, 'address-space ids; 1 flushes the TLB on every switch'),
  trapPage: hardware('KIND', oneOf('none', 'private', 'global', 'locked'), KERNEL.trapPage, "the TLB entry for the kernel's entry code: none, private, global or locked"),
  useBits: hardware('KIND', oneOf('hardware', 'emulated', 'use-only', 'dirty-only'), 'hardware', 'use and dirty bits: hardware, emulated, use-only or dirty-only'),
  cache: hardware('SPEC', text, undefined, 'CPU caches, such as 32k:ways=2:index=vipt,256k:ways=8'),
  kernelFrames: hardware('N', whole(16, 131072), MACHINE.kernelFrames, 'frames for page tables'),
  cost: hardware('NAME=CYCLES,...', costs, undefined, `what things cost: ${Object.keys(MACHINE.costs).map(kebabCase).join(', ')}`),

  engine: general('translate|interpret', oneOf('translate', 'interpret'), MACHINE.engine, 'how the host runs the CPU'),
  seed: general('N', whole(0, 2 ** 32 - 1), MACHINE.seed, 'fixes every random choice'),
  quantum: general('CYCLES', whole(10_000, 1e9), KERNEL.quantum, 'the time slice'),
  maxInstructions: general('N', whole(0, Number.MAX_SAFE_INTEGER), undefined, 'stop after this many, with status 124'),
  maxProcesses: general('N', whole(1, 16384), KERNEL.maxProcesses, 'fork fails beyond this many'),
  inject: general('NAME=VALUE,...', trouble, undefined, 'trouble on purpose: read-errors=P, write-errors=P, empty-pool=P, slow-disk=CYCLES, reorder, interrupts=INSTRUCTIONS'),
};

export type Settings = { readonly [Key in keyof typeof SETTINGS]: (typeof SETTINGS)[Key]['initial'] };

export const DEFAULT_SETTINGS = Object.fromEntries(
  Object.entries(SETTINGS).map(([key, { initial }]) => [key, initial]),
) as Settings;

export const flagOf = (key: string): string => `--${kebabCase(key)}`;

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
