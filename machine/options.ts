// What can be chosen about the machine, and which choices cannot work.

import type { CacheOptions } from './cache/options.ts';

export interface TlbOptions {
  /** With 0, every access walks the page table. */
  readonly entries: number;
  /** Entries in a set; 0 means fully associative. */
  readonly ways: number;
  readonly replacement: 'fifo' | 'random' | 'lru';
  /** Entries in a fully associative second level; 0 means none. */
  readonly secondLevel: number;
  /** Address-space ids; 1 means none. */
  readonly asids: number;
  readonly refill: 'hardware' | 'software';
}

/** Whole cycles. */
export interface Costs {
  readonly instruction: number;
  /** For each level of the page table that the MMU reads. */
  readonly walkStep: number;
  readonly secondLevelHit: number;
  /** For each fetch, load and store, once the kernel has asked to hear of them all, as exact LRU must. */
  readonly reference: number;
  /** Into the kernel and back. */
  readonly trap: number;
  /** One word read or written by the kernel, or one operation on the TLB. */
  readonly kernelWord: number;
  readonly zeroPage: number;
  /** Also what the kernel pays to read or write bytes, in proportion to their number. */
  readonly copyPage: number;
  readonly diskRequest: number;
  readonly diskPage: number;
}

/** Trouble on purpose, fixed by the seed. */
export interface InjectedFaults {
  /** The share of the disk's requests that fail, from 0 to 1. */
  readonly readErrorRate: number;
  readonly writeErrorRate: number;
  /** Each request takes up to this many cycles longer. */
  readonly diskJitter: number;
  /** The disk serves its queue in random order. */
  readonly reorderDisk: boolean;
  /** The mean number of instructions between interrupts that no device asked for; 0 means none. */
  readonly spuriousInterruptEvery: number;
}

export interface MachineOptions {
  readonly frames: number;
  readonly kernelFrames: number;
  readonly swapBlocks: number;
  readonly fileBlocks: number;
  readonly seed: number;
  readonly engine: 'translate' | 'interpret';
  /** How often control must arrive at an address before the translator takes it on. Changes only the host's time. */
  readonly translateAfter?: number;
  readonly tlb: TlbOptions;
  readonly hasUseBit: boolean;
  readonly hasDirtyBit: boolean;
  readonly cache?: CacheOptions;
  readonly costs: Costs;
  readonly inject?: Partial<InjectedFaults>;
}

export const CYCLES_PER_SECOND = 1_000_000_000;

export const DEFAULT_MACHINE_OPTIONS: MachineOptions = {
  frames: 1024,
  kernelFrames: 8192,
  swapBlocks: 65536,
  fileBlocks: 262144,
  seed: 1,
  engine: 'translate',
  tlb: { entries: 64, ways: 0, replacement: 'fifo', secondLevel: 0, asids: 512, refill: 'hardware' },
  hasUseBit: true,
  hasDirtyBit: true,
  costs: {
    instruction: 1,
    walkStep: 10,
    secondLevelHit: 5,
    reference: 10,
    trap: 200,
    kernelWord: 2,
    zeroPage: 256,
    copyPage: 512,
    diskRequest: 8_000_000,
    diskPage: 40_000,
  },
};

/** Says in words why no such machine can be built, or returns undefined if it can. */
export function whyImpossible(options: MachineOptions): string | undefined {
  const { tlb, costs, inject = {} } = options;
  const ranges: [what: string, value: number, least: number, most: number][] = [
    ['the number of frames (one instruction can touch four pages)', options.frames, 4, 262144],
    ['the number of kernel frames', options.kernelFrames, 1, 131072],
    ['the number of swap blocks', options.swapBlocks, 0, 1 << 22],
    ['the number of file blocks', options.fileBlocks, 0, 1 << 22],
    ['the seed', options.seed, 0, 2 ** 32 - 1],
    ['the count after which code is translated', options.translateAfter ?? 1, 1, 65535],
    ['the number of TLB entries', tlb.entries, 0, 4096],
    ['the number of TLB ways', tlb.ways, 0, tlb.entries],
    ['the number of second-level TLB entries', tlb.secondLevel, 0, 16384],
    ['the number of address-space ids', tlb.asids, 1, 512],
    ['the cost of an instruction', costs.instruction, 1, 1000],
    ['the cost of a reference', costs.reference, 0, 1000],
    ["the disk's jitter", inject.diskJitter ?? 0, 0, 2 ** 31],
    ['the distance between spurious interrupts', inject.spuriousInterruptEvery ?? 0, 0, 2 ** 30],
  ];
  for (const name of Object.keys(DEFAULT_MACHINE_OPTIONS.costs) as (keyof Costs)[]) {
    ranges.push([`the cost ${name}`, costs[name], 0, 10 * CYCLES_PER_SECOND]);
  }
  for (const [what, value, least, most] of ranges) {
    if (!Number.isInteger(value) || value < least || value > most) {
      return `${what} must be a whole number from ${least} to ${most}, not ${value}`;
    }
  }
  for (const rate of [inject.readErrorRate ?? 0, inject.writeErrorRate ?? 0]) {
    if (!(rate >= 0 && rate <= 1)) return `a rate of disk errors must be from 0 to 1, not ${rate}`;
  }
  return whyTlbImpossible(tlb);
}

/**
 * Hardware refill translates an instruction's pages one after the other, so it needs no entry at all. Software refill
 * restarts the instruction, so all its pages must fit at once, beside the locked entry of the refill handler.
 * Two neighbouring pages never share a set, unless there is only one.
 */
function whyTlbImpossible({ entries, ways, refill }: TlbOptions): string | undefined {
  const sets = ways === 0 ? 1 : entries / ways;
  if (!Number.isInteger(sets)) return `a TLB of ${entries} entries cannot be divided into sets of ${ways}`;
  if (refill === 'hardware') return undefined;
  if (sets === 1 && entries < 5) {
    return 'a software-loaded TLB needs 5 entries: four for the pages of one instruction, one for the refill handler';
  }
  if (sets > 1 && ways < 3) {
    return 'a software-loaded TLB needs 3 ways: code, data and the refill handler can all fall into one set';
  }
  return undefined;
}
