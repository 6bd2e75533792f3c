// Reads Sv32's two levels of page table from physical memory. It changes nothing there.

import { PAGES_PER_MEGAPAGE, Pte } from '../hardware.ts';
import { hex, MachineCheck } from '../machine-check.ts';
import type { Memory } from '../memory.ts';

const RIGHTS = Pte.READ | Pte.WRITE | Pte.EXECUTE;
/** Flags that RISC-V reserves in an entry that points to a table. */
const LEAF_ONLY = Pte.USER | Pte.USED | Pte.DIRTY;
/** In an entry of the root that maps 4 MiB at once, these bits of the frame come from the page number. */
const WITHIN_MEGAPAGE = 0x3ff << 10;

/** Writable but not readable is reserved. */
const isLeaf = (entry: number): boolean =>
  (entry & Pte.VALID) !== 0 && (entry & RIGHTS) !== 0 && (entry & (Pte.READ | Pte.WRITE)) !== Pte.WRITE;

export class Walker {
  /** How many entries the last walk read, and the physical address of the last of them. */
  steps = 0;
  lastAddress = 0;

  constructor(private readonly memory: Memory) {}

  /** How many pages the last walk's entry maps. */
  get span(): number {
    return this.steps === 1 ? PAGES_PER_MEGAPAGE : 1;
  }

  /** The entry that maps `page`, or 0 if there is none. A megapage's comes with the frame of `page` itself. */
  walk(root: number, page: number): number {
    this.steps = 1;
    const upper = this.read(root, page >>> 10);
    if ((upper & (Pte.VALID | RIGHTS | LEAF_ONLY)) !== Pte.VALID) {
      return isLeaf(upper) && (upper & WITHIN_MEGAPAGE) === 0 ? upper | ((page & 0x3ff) << 10) : 0;
    }
    this.checkFrame(upper, page, "the root table's entry");
    this.steps = 2;
    const lower = this.read(upper >>> 10, page & 0x3ff);
    return isLeaf(lower) ? lower | (upper & Pte.GLOBAL) : 0;
  }

  /** All of a megapage must lie in memory. */
  checkFrame(entry: number, page: number, what: string, span: number = 1): void {
    const last = (entry >>> 10) | (span - 1);
    if (last >= this.memory.frames) this.refuse(last, page | (span - 1), what);
  }

  private refuse(frame: number, page: number, what: string): never {
    const last = this.memory.frames - 1;
    throw new MachineCheck(`${what} for ${hex(page << 12)} points to frame ${frame}; the last is ${last}`, frame);
  }

  private read(table: number, index: number): number {
    this.lastAddress = (table << 12) | (index << 2);
    return this.memory.words[this.lastAddress >>> 2];
  }
}
