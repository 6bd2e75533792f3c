// Every change to a process's page table goes through its mapper, which keeps three things in step with it:
// the TLB, the reverse map, and the use and dirty bits that would be lost with the entry.

import { frameOf, makeEntry, type PageNumber, Pte } from '../../machine/hardware.ts';
import type { Announce } from '../events.ts';
import { panic } from '../panic.ts';
import type { Pid } from '../process/process.ts';
import type { CoreMap } from './core-map.ts';
import type { Page } from './page.ts';
import { COPY_ON_WRITE, type PageTable } from './page-table.ts';
import type { ReverseMap } from './reverse-map.ts';
import type { Tlb } from './tlb.ts';

/** The other bit that the hardware leaves to the kernel: this entry holds a pin on its page, for mlock. */
export const LOCKED = 1 << 9;
const RIGHTS = Pte.READ | Pte.WRITE | Pte.EXECUTE | Pte.USER | COPY_ON_WRITE | LOCKED;

export class Mapper {
  resident = 0;
  peakResident = 0;

  constructor(
    readonly pid: Pid,
    readonly table: PageTable,
    private readonly tlb: Tlb,
    private readonly coreMap: CoreMap,
    private readonly reverseMap: ReverseMap,
    private readonly announce: Announce,
  ) {}

  activate(): void {
    this.tlb.activate(this.pid, this.table);
  }

  entryFor(pageNumber: PageNumber): number {
    return this.table.get(pageNumber);
  }

  /** The page that an existing entry points at. */
  pageAt(pageNumber: PageNumber): Page {
    return this.coreMap.pageIn(frameOf(this.table.get(pageNumber)));
  }

  /** Points the entry at a resident page, in place of whatever it pointed at. May fail with ENOMEM. */
  map(pageNumber: PageNumber, page: Page, flags: number): void {
    if (page.state === 'arriving' && !page.inTransit) panic(`page ${page.id} has been filled, but is still 'arriving'`);
    const frame = page.heldFrame;
    this.unmap(pageNumber);
    this.table.set(pageNumber, makeEntry(frame, flags));
    this.reverseMap.add(frame, this, pageNumber);
    if (flags & LOCKED) page.pins++;
    this.peakResident = Math.max(this.peakResident, ++this.resident);
    const writable = (flags & Pte.WRITE) !== 0;
    this.announce({ type: 'map', pid: this.pid, pageNumber, page: page.id, frame, writable });
  }

  /** Changes what an existing entry allows, and keeps its frame and its valid, use and dirty bits. */
  protect(pageNumber: PageNumber, page: Page, rights: number): void {
    const entry = this.table.get(pageNumber);
    if ((entry & RIGHTS) === rights) return;
    this.table.set(pageNumber, (entry & ~RIGHTS) | rights);
    this.tlb.flushPage(this.pid, this.table, pageNumber);
    if (entry & LOCKED) page.pins--;
    if (rights & LOCKED) page.pins++;
    const writable = (rights & Pte.WRITE) !== 0;
    this.announce({ type: 'protect', pid: this.pid, pageNumber, page: page.id, frame: page.heldFrame, writable });
  }

  unmap(pageNumber: PageNumber): void {
    const entry = this.table.get(pageNumber);
    if (entry === 0) return;
    const frame = frameOf(entry);
    const page = this.coreMap.pageIn(frame);
    this.table.set(pageNumber, 0);
    this.tlb.flushPage(this.pid, this.table, pageNumber);
    this.reverseMap.remove(frame, this, pageNumber);

    if (entry & Pte.DIRTY) page.dirty = true;
    if (entry & Pte.USED) page.markUsed();
    if (entry & LOCKED) page.pins--;
    this.resident--;
    this.announce({ type: 'unmap', pid: this.pid, pageNumber, page: page.id, frame });
  }

  /** Returns those of the flags that were set. Without the flush, the TLB would go on as if they still were. */
  clearFlags(pageNumber: PageNumber, flags: number): number {
    const entry = this.table.get(pageNumber);
    if (entry & flags) {
      this.table.set(pageNumber, entry & ~flags);
      this.tlb.flushPage(this.pid, this.table, pageNumber);
    }
    return entry & flags;
  }
}
