// Every change to a process's page table goes through its mapper. The mapper keeps the TLB and the reverse map up to
// date, and saves the use and dirty bits of an entry that it removes. Nothing here sleeps.

import { frameOf, makeEntry, type PageNumber, Pte } from '../../machine/hardware.ts';
import type { Announce } from '../events.ts';
import { panic } from '../panic.ts';
import type { Pid } from '../process/process.ts';
import type { CoreMap } from './core-map.ts';
import type { Page } from './page.ts';
import { COPY_ON_WRITE, type PageTable } from './page-table.ts';
import type { ReverseMap } from './reverse-map.ts';
import type { Tlb } from './tlb.ts';

/** The hardware leaves this bit to the kernel. It means that the entry pins its page, for mlock. */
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

  /** Makes the MMU use this page table. */
  activate(): void {
    this.tlb.activate(this.pid, this.table);
  }

  /** Returns the page-table entry for the page number, or 0 if there is none. */
  entryFor(pageNumber: PageNumber): number {
    return this.table.get(pageNumber);
  }

  /** Returns the page that the entry points at. The entry must exist. */
  pageAt(pageNumber: PageNumber): Page {
    return this.coreMap.pageIn(frameOf(this.table.get(pageNumber)));
  }

  /** Points the entry at a resident page, in place of any earlier page. Throws ENOMEM if a table cannot be made. */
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

  /** Changes the rights of an existing entry. Its frame and its valid, use and dirty bits stay as they are. */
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

  /** Removes the entry, if there is one. The page keeps its frame. */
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

  /** Clears flags in the entry and flushes it from the TLB. Returns the flags among them that were set. */
  clearFlags(pageNumber: PageNumber, flags: number): number {
    const entry = this.table.get(pageNumber);
    if (entry & flags) {
      this.table.set(pageNumber, entry & ~flags);
      this.tlb.flushPage(this.pid, this.table, pageNumber);
    }
    return entry & flags;
  }
}
