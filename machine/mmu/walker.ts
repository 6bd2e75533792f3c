// Reads Sv32's two levels of page table from physical memory. It changes nothing there.

import { Pte } from '../hardware.ts';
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

  /** The entry that maps `page`, or 0 if there is none. */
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

  checkFrame(entry: number, page: number, what: string): void {
    if (entry >>> 10 >= this.memory.frames) this.refuse(entry, page, what);
  }

  private refuse(entry: number, page: number, what: string): never {
    const last = this.memory.frames - 1;
    throw new MachineCheck(`${what} for ${hex(page << 12)} points to frame ${entry >>> 10}; the last is ${last}`);
  }

  private read(table: number, index: number): number {
    this.lastAddress = (table << 12) | (index << 2);
    return this.memory.words[this.lastAddress >>> 2];
  }
}
