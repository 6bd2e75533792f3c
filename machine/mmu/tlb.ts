// One level of the TLB: a cache of page-table entries, tagged with page and address-space id.
// An entry for a megapage takes one slot like any other, in the set that the megapage's own number picks.

import type { Board } from '../board.ts';
import type { TlbEntry } from '../events.ts';
import { PAGES_PER_MEGAPAGE, Pte, type PageNumber } from '../hardware.ts';
import { MachineCheck } from '../machine-check.ts';
import type { TlbOptions } from '../options.ts';
import type { Random } from '../random.ts';
import { NO_PAGE, TlbSet, type Slot } from './tlb-set.ts';

/** Hears of each slot just after it is filled, and when it has stopped answering but still has its contents. */
export interface TlbWatcher {
  filled(slot: Slot): void;
  emptied(slot: Slot): void;
}

export class Tlb {
  readonly slots: readonly Slot[];
  watcher: TlbWatcher | undefined = undefined;
  /** How many slots hold one. */
  megapages = 0;
  private readonly sets: readonly TlbSet[];
  /** Hardware compares all tags at once. The host gets the same answer from a hash table. */
  private readonly byHash: (Slot | undefined)[];
  private readonly hashMask: number;
  private readonly replacement: TlbOptions['replacement'];
  /** Drawn ahead, so that asking who the victim would be changes nothing. */
  private randomWay: number;

  constructor(
    private readonly board: Board,
    private readonly level: 1 | 2,
    { entries, ways, replacement }: Pick<TlbOptions, 'entries' | 'ways' | 'replacement'>,
    private readonly random: Random,
  ) {
    ways ||= Math.max(1, entries);
    this.sets = Array.from({ length: entries / ways }, (_, index) => new TlbSet(index, ways));
    this.slots = this.sets.flatMap((set) => set.slots);
    this.hashMask = (8 << (32 - Math.clz32(entries))) - 1;
    this.byHash = Array.from({ length: this.hashMask + 1 }, () => undefined);
    this.replacement = replacement;
    this.randomWay = random(ways);
  }

  /** The slot that translates `page`. Changes nothing. Of two entries of different sizes, the small one wins. */
  find(asid: number, page: number): Slot | undefined {
    const slot = this.findOfSpan(asid, page, 1);
    return slot !== undefined || this.megapages === 0 ? slot : this.findOfSpan(asid, page, PAGES_PER_MEGAPAGE);
  }

  /** Like `find`, but a hit counts as a use. */
  lookUp(asid: number, page: number): Slot | undefined {
    const slot = this.find(asid, page);
    if (slot !== undefined && this.replacement === 'lru') slot.set.makeLast(slot);
    return slot;
  }

  /** Whether a new entry for `page`, of either size, could take the place of `slot`. */
  mayEvict(slot: Slot, page: number): boolean {
    const { set } = slot;
    const isItsSet = set === this.setFor(page, 1) || set === this.setFor(page, PAGES_PER_MEGAPAGE);
    return isItsSet && !slot.locked && this.victimIn(set) === slot;
  }

  /** Takes the place of whatever translated `page` before, so that no lookup ever has two answers. */
  replace(asid: number, page: number, entry: number, locked: boolean, span: number): void {
    this.flushPage(asid, page);
    this.add(asid, page, entry, locked, span);
  }

  /** For a page that has just missed. `entry` has the frame of that very page. */
  add(asid: number, page: number, entry: number, locked: boolean, span: number): void {
    if (this.slots.length === 0) return;
    if ((entry & Pte.GLOBAL) !== 0) this.flushInEverySpace(page & -span, span);
    const slot = this.victimIn(this.setFor(page, span));
    if (slot.page !== NO_PAGE) this.evict(slot);
    slot.page = page & -span;
    slot.entry = entry - ((page - slot.page) << 10);
    slot.span = span;
    slot.asid = asid;
    slot.locked = locked;
    const hash = this.hashOf(page, span);
    slot.sameHash = this.byHash[hash];
    this.byHash[hash] = slot;
    if (span > 1) this.megapages++;
    slot.set.makeLast(slot);
    this.watcher?.filled(slot);
    this.board.announce?.({ type: 'tlb-fill', ...this.describe(slot) });
  }

  flushPage(asid: number, page: number): void {
    for (let slot = this.find(asid, page); slot !== undefined; slot = this.find(asid, page)) this.flush(slot);
  }

  flushAsid(asid: number): void {
    for (const slot of this.slots) if (slot.asid === asid && !slot.isGlobal && !slot.locked) this.flush(slot);
  }

  flushAll(): void {
    for (const slot of this.slots) if (!slot.locked) this.flush(slot);
  }

  describe({ index, asid, page, entry, locked, span }: Slot): TlbEntry {
    const described = { level: this.level, slot: index, asid, page: page as PageNumber, entry: entry >>> 0, locked };
    return span > 1 ? { ...described, isMegapage: true } : described;
  }

  contents(): TlbEntry[] {
    return this.slots.filter((slot) => slot.page !== NO_PAGE).map((slot) => this.describe(slot));
  }

  private hashOf(page: number, span: number): number {
    return (span === 1 ? page : page >>> 10) & this.hashMask;
  }

  private findOfSpan(asid: number, page: number, span: number): Slot | undefined {
    const first = page & -span;
    let slot = this.byHash[this.hashOf(page, span)];
    while (slot !== undefined && !(slot.page === first && slot.span === span && slot.serves(asid)))
      slot = slot.sameHash;
    return slot;
  }

  private setFor(page: number, span: number): TlbSet {
    const { sets } = this;
    return sets[sets.length === 1 ? 0 : (span === 1 ? page : page >>> 10) % sets.length];
  }

  /** An empty slot if the set has any. */
  private victimIn(set: TlbSet): Slot {
    const choice = this.replacement === 'random' && set.first.page !== NO_PAGE ? set.slots[this.randomWay] : set.first;
    return choice.locked ? firstUnlockedAfter(choice) : choice;
  }

  private flushInEverySpace(page: number, span: number): void {
    for (const slot of this.slots) if (slot.page === page && slot.span === span) this.flush(slot);
  }

  private flush(slot: Slot): void {
    if (slot.page === NO_PAGE) return;
    slot.set.makeFirst(slot);
    this.empty(slot);
  }

  private evict(slot: Slot): void {
    const evicted = this.board.announce && this.describe(slot);
    this.empty(slot);
    if (this.replacement === 'random') this.randomWay = this.random(slot.set.slots.length);
    if (evicted !== undefined) this.board.announce?.({ type: 'tlb-evict', ...evicted });
  }

  private empty(slot: Slot): void {
    const hash = this.hashOf(slot.page, slot.span);
    let before = this.byHash[hash]!;
    if (before === slot) {
      this.byHash[hash] = slot.sameHash;
    } else {
      while (before.sameHash !== slot) before = before.sameHash!;
      before.sameHash = slot.sameHash;
    }
    if (slot.span > 1) this.megapages--;
    this.watcher?.emptied(slot);
    slot.page = NO_PAGE;
    slot.locked = false;
  }
}

function firstUnlockedAfter(start: Slot): Slot {
  for (let slot = start.next; slot !== start; slot = slot.next) if (!slot.locked) return slot;
  throw new MachineCheck(`every way of the TLB's set ${start.set.index} is locked`);
}
