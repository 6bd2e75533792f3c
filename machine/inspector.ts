// Looks at the machine for a debugger or auditor. Looking changes nothing: no use bit, no TLB entry, no counter.

import type { CacheDescription } from './cache/hierarchy.ts';
import type { TlbEntry } from './events.ts';
import { PAGE_SIZE, Pte, frameOf, offsetOf, pageOf } from './hardware.ts';
import type { DiskRequest, Frame, VirtualAddress } from './hardware.ts';
import { Walker } from './mmu/walker.ts';
import type { Parts } from './parts.ts';

export interface AddressSpace {
  readonly root: Frame;
  readonly asid: number;
}

export interface Explanation {
  /** What each level of the TLB holds for the page. The MMU would use the first, and not walk. */
  readonly tlb: readonly TlbEntry[];
  /** The entries that a walk reads, from the root down. */
  readonly levels: readonly { readonly table: Frame; readonly index: number; readonly entry: number }[];
  /** Where the page table leads, whatever the rights. */
  readonly mapping?: { readonly entry: number; readonly frame: Frame; readonly offset: number };
}

export class Inspector {
  constructor(private readonly parts: Parts) {}

  get instructions(): number {
    return this.parts.board.instructions;
  }

  get cycles(): number {
    return this.parts.board.cycles;
  }

  get idleCycles(): number {
    return this.parts.board.idleCycles;
  }

  /** Of the code that is running, or that trapped last. */
  get pc(): VirtualAddress {
    return (this.parts.hart.pc >>> 0) as VirtualAddress;
  }

  registers(): Int32Array {
    return this.parts.hart.registers.slice();
  }

  /** The CPU's own and not a copy, for one who looks at every trap. Do not change them. */
  get liveRegisters(): Readonly<Int32Array> {
    return this.parts.hart.registers;
  }

  /** As in a context. Undefined while they are all zero, as for a program that has never used them. */
  floats(): Int32Array | undefined {
    const { hart } = this.parts;
    return hart.usesFloats ? hart.floats.slice() : undefined;
  }

  get activeSpace(): AddressSpace | undefined {
    const { root, asid } = this.parts.mmu;
    return root === undefined ? undefined : { root, asid };
  }

  /** The frame's own bytes and not a copy, so that an auditor can afford to look often. Do not change them. */
  frame(frame: number): Readonly<Uint8Array> {
    const { memory } = this.parts;
    return memory.page(checked(frame, memory.frames, 'frame'));
  }

  word(frame: number, index: number): number {
    const { memory } = this.parts;
    return memory.words[checked(frame, memory.frames, 'frame') * 1024 + checked(index, PAGE_SIZE / 4, 'word')];
  }

  /** Not a copy either, and good only until the machine goes on. */
  block(block: number): Readonly<Uint8Array> {
    const { disk, options } = this.parts;
    return disk.blocks.read(checked(block, options.swapBlocks + options.fileBlocks, 'block'));
  }

  tlbEntries(): TlbEntry[] {
    return this.parts.mmu.levels.flatMap((level) => level.contents());
  }

  /** How many times the kernel has flushed one page from the TLB, and which page that was the last time. */
  get pageFlushes(): Readonly<{ count: number; page: number }> {
    return this.parts.mmu.pageFlushes;
  }

  caches(): CacheDescription[] {
    return this.parts.cache?.describe() ?? [];
  }

  diskQueue(): { current?: DiskRequest; doneAt: number; waiting: DiskRequest[]; completed: number[] } {
    const { current, doneAt, waiting, completed } = this.parts.disk;
    return { current, doneAt, waiting: waiting.toArray(), completed: completed.toArray().map(({ id }) => id) };
  }

  /** How `address` translates. A broken table ends the explanation early; it raises no machine check. */
  explain(address: VirtualAddress, space = this.activeSpace): Explanation {
    if (space === undefined) return { tlb: [], levels: [] };
    const { mmu, memory } = this.parts;
    const page = pageOf(address);
    const tlb = mmu.levels.flatMap((level) => {
      const slot = level.find(space.asid, page);
      return slot === undefined ? [] : [level.describe(slot)];
    });
    const level = (table: Frame, index: number) => ({ table, index, entry: this.word(table, index) >>> 0 });
    const upper = level(space.root, page >>> 10);
    if (upper.entry & Pte.VALID && frameOf(upper.entry) >= memory.frames) return { tlb, levels: [upper] };
    const walker = new Walker(memory);
    const entry = walker.walk(space.root, page) >>> 0;
    const levels = walker.steps === 1 ? [upper] : [upper, level(frameOf(upper.entry), page & 0x3ff)];
    if (entry === 0) return { tlb, levels };
    return { tlb, levels, mapping: { entry, frame: frameOf(entry), offset: offsetOf(address) } };
  }
}

function checked(value: number, bound: number, what: string): number {
  if (Number.isInteger(value) && value >= 0 && value < bound) return value;
  throw new RangeError(`there is no ${what} ${value}; the last is ${bound - 1}`);
}
