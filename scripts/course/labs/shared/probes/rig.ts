// Stand-ins for the hardware, and the kernel's own parts built on them, for probes that drive a part with no machine.

import { type Frame, type Mmu, PAGE_SIZE, type PageNumber, type PhysicalMemory, Pte } from '../machine/hardware.ts';
import type { Pid } from '../kernel/process/process.ts';
import { CoreMap } from '../kernel/vm/core-map.ts';
import { FreeList } from '../kernel/vm/free-list.ts';
import { KernelPool } from '../kernel/vm/kernel-pool.ts';
import { Mapper } from '../kernel/vm/mapper.ts';
import { Page } from '../kernel/vm/page.ts';
import { PageTable } from '../kernel/vm/page-table.ts';
import { ReverseMap } from '../kernel/vm/reverse-map.ts';
import { Tlb } from '../kernel/vm/tlb.ts';

export const silence = (): void => {};
export const hex = (value: number): string => `0x${value?.toString(16)}`;

export function flagNames(entry: number): string {
  const names = Object.entries({ ...Pte, COPY_ON_WRITE: 1 << 8, LOCKED: 1 << 9 }).filter(([, flag]) => entry & flag);
  return names.map(([name]) => name).join(' ') || 'no flags';
}

export function standInMemory(userFrames: number): PhysicalMemory {
  const frames: Uint32Array[] = [];
  const words = (frame: Frame): Uint32Array => (frames[frame] ??= new Uint32Array(PAGE_SIZE / 4));
  const bytes = (frame: Frame): Uint8Array => new Uint8Array(words(frame).buffer);
  return {
    userFrames,
    kernelFrames: 4096,
    colours: 1,
    readWord: (frame, index) => words(frame)[index],
    writeWord: (frame, index, value) => void (words(frame)[index] = value),
    read: (frame, offset, into) => into.set(bytes(frame).subarray(offset, offset + into.length)),
    write: (frame, offset, from) => bytes(frame).set(from, offset),
    zero: (frame) => void words(frame).fill(0),
    copy: (from, to) => words(to).set(words(from)),
  };
}

/** Page tables, mappers and a reverse map. `useBits` is as for the flag of that name. */
export class Rig {
  /** "ASID:PAGE" for each page that has been flushed from the TLB. A mapper's id is its pid. */
  readonly flushed = new Set<string>();
  readonly loaded: { page: PageNumber; entry: number; locked: boolean }[] = [];
  readonly mmu: Mmu;
  readonly coreMap: CoreMap;
  readonly reverseMap: ReverseMap;
  private readonly memory: PhysicalMemory;
  private readonly pool: KernelPool;
  private readonly tlb: Tlb;
  private pages = 0;
  private mappers = 0;

  constructor(frames: number, useBits: string) {
    const mmu: Partial<Mmu> = {
      asids: 512,
      hasUseBit: useBits === 'hardware' || useBits === 'use-only',
      hasDirtyBit: useBits === 'hardware' || useBits === 'dirty-only',
      refill: 'software',
      activate: silence,
      flushPage: (asid, page) => void this.flushed.add(`${asid}:${page}`),
      loadEntry: (page, entry, locked) => void this.loaded.push({ page, entry, locked }),
    };
    this.mmu = mmu as Mmu;
    this.memory = standInMemory(frames);
    this.pool = new KernelPool(this.memory, () => false);
    this.tlb = new Tlb(this.mmu);
    this.coreMap = new CoreMap(frames, new FreeList(frames, 1), silence);
    this.reverseMap = new ReverseMap(frames, this.mmu);
  }

  newMapper(): Mapper {
    const table = new PageTable(this.memory, this.pool);
    const mapper = new Mapper((2 + this.mappers++) as Pid, table, this.tlb, this.coreMap, this.reverseMap, silence);
    mapper.activate();
    return mapper;
  }

  newResidentPage(): Page {
    const page = new Page(this.pages as Page['id'], 'swap', new Map(), this.pages++);
    this.coreMap.assignFrame(page);
    page.state = 'resident';
    return page;
  }
}
