// Checks the TLB entries that a process is about to run with.

import type { TlbEntry } from '../../../machine/events.ts';
import { addressOf, ENTRIES_PER_TABLE, frameOf, type PageNumber, Pte } from '../../../machine/hardware.ts';
import type { Inspector } from '../../../machine/inspector.ts';
import type { Violation } from '../rules.ts';
import { ANY_RIGHT, letters, type Table } from '../view/table.ts';

const USABLE = Pte.VALID | Pte.USER;

export class TlbCheck {
  /** The table that each address-space id has served since it was last checked in full. */
  private readonly holders = new Map<number, Table>();
  private latest: Table | undefined;
  private hasSeenGlobal = false;

  constructor(
    private readonly inspect: Inspector,
    private readonly hasDirtyBit: boolean,
  ) {}

  activated(root: number, asid: number): void {
    if (this.holders.get(asid)?.root !== root) this.holders.delete(asid);
  }

  filled({ entry }: TlbEntry): void {
    if (entry & Pte.GLOBAL && entry & Pte.USER) this.hasSeenGlobal = true;
  }

  check(table: Table, asid: number): Violation | undefined {
    const isNew =
      this.holders.get(asid) !== table || table.asid !== asid || (this.hasSeenGlobal && this.latest !== table);
    this.latest = table;
    if (isNew) this.holders.set((table.asid = asid), table);
    for (const cached of isNew ? this.inspect.tlbEntries() : []) {
      const pages =
        cached.asid !== asid && !(cached.entry & Pte.GLOBAL) ? 0 : cached.isMegapage ? ENTRIES_PER_TABLE : 1;
      for (let page = cached.page; page < cached.page + pages; page++) {
        const violation = this.checkCached(table, cached, page);
        if (violation) return violation;
      }
    }
    for (const page of isNew ? [] : table.changed) {
      for (const cached of this.inspect.explain(addressOf(page as PageNumber)).tlb) {
        const violation = this.checkCached(table, cached, page);
        if (violation) return violation;
      }
    }
    return undefined;
  }

  private checkCached(table: Table, { page: first, entry: bits }: TlbEntry, pageNumber: number): Violation | undefined {
    if ((bits & USABLE) !== USABLE || !(bits & ANY_RIGHT)) return undefined;
    const [entry, frame] = [table.entries.get(pageNumber), frameOf(bits) + pageNumber - first];
    let difference: string;
    if (!entry) difference = 'has no valid entry for the page';
    else if (entry.frame !== frame) difference = `maps the page to frame ${entry.frame}`;
    else if (bits & ANY_RIGHT & ~entry.bits) difference = `allows only ${letters(entry.bits)}`;
    else if (this.hidesStores(table, bits, pageNumber))
      difference =
        'has the dirty bit cleared. The TLB still has the bit set, so a store would not set the bit in the page table again';
    else return undefined;
    const seen = `the TLB maps the page to frame ${frame} with rights ${letters(bits)}, but the page table ${difference}`;
    return { rule: 'stale-tlb', seen, process: table.process, pageNumber, frame };
  }

  private hidesStores({ cleaned }: Table, bits: number, page: number): boolean {
    if (!this.hasDirtyBit || !(bits & Pte.WRITE) || !(bits & Pte.DIRTY) || !cleaned.has(page)) return false;
    return !(this.inspect.explain(addressOf(page as PageNumber)).mapping!.entry & Pte.DIRTY);
  }
}
