// One level of the TLB: a cache of page-table entries, tagged with page and address-space id.

import type { Board } from '../board.ts';
import type { TlbEntry } from '../events.ts';
import { Pte, type PageNumber } from '../hardware.ts';
import { MachineCheck } from '../machine-check.ts';
import type { TlbOptions } from '../options.ts';
import type { Random } from '../random.ts';
import { NO_PAGE, TlbSet, type Slot } from './tlb-set.ts';

/** Hears of each slot just after it is filled and just before it is emptied. */
export interface TlbWatcher {
  filled(slot: Slot): void;
  emptied(slot: Slot): void;
}

export class Tlb {
  readonly slots: readonly Slot[];
  watcher: TlbWatcher | undefined = undefined;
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
    ways ||= entries;
    this.sets = Array.from({ length: entries / ways }, (_, index) => new TlbSet(index, ways));
    this.slots = this.sets.flatMap((set) => set.slots);
    this.hashMask = (8 << (32 - Math.clz32(entries))) - 1;
    this.byHash = Array.from({ length: this.hashMask + 1 }, () => undefined);
    this.replacement = replacement;
    this.randomWay = random(ways);
  }

  /** The slot that translates `page`. Changes nothing. */
  find(asid: number, page: number): Slot | undefined {
    let slot = this.byHash[page & this.hashMask];
    while (slot !== undefined && !(slot.page === page && slot.serves(asid))) slot = slot.sameHash;
    return slot;
  }

  /** Like `find`, but a hit counts as a use. */
  lookUp(asid: number, page: number): Slot | undefined {
    const slot = this.find(asid, page);
    if (slot !== undefined && this.replacement === 'lru') slot.set.makeLast(slot);
    return slot;
  }

  /** The slot that a new entry for `page` would take: an empty one if its set has any. */
  victimFor(page: number): Slot {
    const { sets } = this;
    const set = sets[sets.length === 1 ? 0 : page % sets.length];
    const choice = this.replacement === 'random' && set.first.page !== NO_PAGE ? set.slots[this.randomWay] : set.first;
    return choice.locked ? firstUnlockedAfter(choice) : choice;
  }

  /** Takes the place of whatever translated `page` before, so that no lookup ever has two answers. */
  replace(asid: number, page: number, entry: number, locked: boolean): void {
    this.flushPage(asid, page);
    this.add(asid, page, entry, locked);
  }

  /** For a page that has just missed. */
  add(asid: number, page: number, entry: number, locked: boolean): void {
    if ((entry & Pte.GLOBAL) !== 0) this.flushInEverySpace(page);
    const slot = this.victimFor(page);
    if (slot.page !== NO_PAGE) this.evict(slot);
    slot.page = page;
    slot.entry = entry;
    slot.asid = asid;
    slot.locked = locked;
    slot.sameHash = this.byHash[page & this.hashMask];
    this.byHash[page & this.hashMask] = slot;
    slot.set.makeLast(slot);
    this.watcher?.filled(slot);
    this.board.announce?.({ type: 'tlb-fill', ...this.describe(slot) });
  }

  flushPage(asid: number, page: number): void {
    const slot = this.find(asid, page);
    if (slot !== undefined) this.flush(slot);
  }

  flushAsid(asid: number): void {
    for (const slot of this.slots) if (slot.asid === asid && !slot.isGlobal && !slot.locked) this.flush(slot);
  }

  flushAll(): void {
    for (const slot of this.slots) if (!slot.locked) this.flush(slot);
  }

  describe({ index, asid, page, entry, locked }: Slot): TlbEntry {
    return { level: this.level, slot: index, asid, page: page as PageNumber, entry: entry >>> 0, locked };
  }

  contents(): TlbEntry[] {
    return this.slots.filter((slot) => slot.page !== NO_PAGE).map((slot) => this.describe(slot));
  }

  private flushInEverySpace(page: number): void {
    for (const slot of this.slots) if (slot.page === page) this.flush(slot);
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
    this.watcher?.emptied(slot);
    let before = this.byHash[slot.page & this.hashMask]!;
    if (before === slot) {
      this.byHash[slot.page & this.hashMask] = slot.sameHash;
    } else {
      while (before.sameHash !== slot) before = before.sameHash!;
      before.sameHash = slot.sameHash;
    }
    slot.page = NO_PAGE;
    slot.locked = false;
  }
}

function firstUnlockedAfter(start: Slot): Slot {
  for (let slot = start.next; slot !== start; slot = slot.next) if (!slot.locked) return slot;
  throw new MachineCheck(`every way of the TLB's set ${start.set.index} is locked`);
}
