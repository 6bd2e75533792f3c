// One level of the TLB: a cache of page-table entries, tagged with page and address-space id.

import type { Board } from '../board.ts';
import type { TlbEntry } from '../events.ts';
import { Pte, type PageNumber } from '../hardware.ts';
import { MachineCheck } from '../machine-check.ts';
import type { TlbOptions } from '../options.ts';
import type { Random } from '../random.ts';
import { SlotOrder } from './slot-order.ts';

export const NONE = -1;

/** Hears of each slot just after it is filled and just before it is emptied. */
export interface TlbWatcher {
  filled(slot: number): void;
  emptied(slot: number): void;
}

export class Tlb {
  /** For each slot; the page of an empty one is NONE. */
  readonly pages: Int32Array;
  readonly entries: Int32Array;
  private readonly asids: Int32Array;
  private readonly locked: Uint8Array;
  watcher: TlbWatcher | undefined = undefined;

  // Hardware compares all tags at once. The host gets the same answer from a hash table with chains.
  private readonly firstInChain: Int32Array;
  private readonly nextInChain: Int32Array;
  private readonly chainMask: number;

  private readonly sets: number;
  private readonly ways: number;
  private readonly order: SlotOrder;
  private readonly isLru: boolean;
  private readonly isRandom: boolean;
  /** Drawn ahead, so that asking who the victim would be changes nothing. */
  private randomWay: number;

  constructor(
    private readonly board: Board,
    private readonly level: 1 | 2,
    { entries, ways, replacement }: Pick<TlbOptions, 'entries' | 'ways' | 'replacement'>,
    private readonly random: Random,
  ) {
    this.pages = new Int32Array(entries).fill(NONE);
    this.entries = new Int32Array(entries);
    this.asids = new Int32Array(entries);
    this.locked = new Uint8Array(entries);
    this.chainMask = (16 << (32 - Math.clz32(entries))) - 1;
    this.firstInChain = new Int32Array(this.chainMask + 1).fill(NONE);
    this.nextInChain = new Int32Array(entries);
    this.ways = ways || entries;
    this.sets = (entries / this.ways) | 0;
    this.order = new SlotOrder(this.sets, this.ways);
    this.isLru = replacement === 'lru';
    this.isRandom = replacement === 'random';
    this.randomWay = random(this.ways);
  }

  /** The slot that translates `page`, or NONE. Changes nothing. */
  find(asid: number, page: number): number {
    let slot = this.firstInChain[page & this.chainMask];
    while (slot !== NONE && !(this.pages[slot] === page && this.serves(slot, asid))) slot = this.nextInChain[slot];
    return slot;
  }

  /** Like `find`, but a hit counts as a use. */
  lookUp(asid: number, page: number): number {
    const slot = this.find(asid, page);
    if (this.isLru && slot !== NONE) this.order.makeLast(this.setOf(page), slot);
    return slot;
  }

  serves(slot: number, asid: number): boolean {
    return this.asids[slot] === asid || (this.entries[slot] & Pte.GLOBAL) !== 0;
  }

  /** The slot that a new entry for `page` would take: an empty one if its set has any. */
  victimFor(page: number): number {
    const set = this.setOf(page);
    let slot = this.order.first(set);
    if (this.isRandom && this.pages[slot] !== NONE) slot = set * this.ways + this.randomWay;
    for (let passed = 1; this.locked[slot] !== 0; passed++) {
      if (passed === this.ways) throw new MachineCheck(`every way of the TLB's set ${set} is locked`);
      slot = this.order.after(slot);
    }
    return slot;
  }

  /** Takes the place of whatever translated `page` before, so that no lookup ever has two answers. */
  replace(asid: number, page: number, entry: number, locked: boolean): void {
    this.flushPage(asid, page);
    this.add(asid, page, entry, locked);
  }

  /** For a page that has just missed. */
  add(asid: number, page: number, entry: number, locked: boolean): void {
    if ((entry & Pte.GLOBAL) !== 0) this.flushEverywhere(page);
    const slot = this.victimFor(page);
    if (this.pages[slot] !== NONE) this.evict(slot);
    this.pages[slot] = page;
    this.entries[slot] = entry;
    this.asids[slot] = asid;
    this.locked[slot] = locked ? 1 : 0;
    this.nextInChain[slot] = this.firstInChain[page & this.chainMask];
    this.firstInChain[page & this.chainMask] = slot;
    this.order.makeLast(this.setOf(page), slot);
    this.watcher?.filled(slot);
    this.board.announce?.({ type: 'tlb-fill', ...this.describe(slot) });
  }

  isLocked(slot: number): boolean {
    return this.locked[slot] !== 0;
  }

  flushPage(asid: number, page: number): void {
    const slot = this.find(asid, page);
    if (slot !== NONE) this.flush(slot);
  }

  flushAsid(asid: number): void {
    this.flushWhere((slot) => this.asids[slot] === asid && !(this.entries[slot] & Pte.GLOBAL) && !this.locked[slot]);
  }

  flushAll(): void {
    this.flushWhere((slot) => !this.locked[slot]);
  }

  describe(slot: number): TlbEntry {
    const [asid, page, entry] = [this.asids[slot], this.pages[slot] as PageNumber, this.entries[slot] >>> 0];
    return { level: this.level, slot, asid, page, entry, locked: this.isLocked(slot) };
  }

  contents(): TlbEntry[] {
    return [...this.pages.keys()].filter((slot) => this.pages[slot] !== NONE).map((slot) => this.describe(slot));
  }

  private setOf(page: number): number {
    return this.sets === 1 ? 0 : page % this.sets;
  }

  private flushEverywhere(page: number): void {
    this.flushWhere((slot) => this.pages[slot] === page);
  }

  private flushWhere(chosen: (slot: number) => boolean): void {
    for (let slot = 0; slot < this.pages.length; slot++) {
      if (this.pages[slot] !== NONE && chosen(slot)) this.flush(slot);
    }
  }

  private flush(slot: number): void {
    this.order.makeFirst(this.setOf(this.pages[slot]), slot);
    this.empty(slot);
  }

  private evict(slot: number): void {
    const evicted = this.board.announce && this.describe(slot);
    this.empty(slot);
    if (this.isRandom) this.randomWay = this.random(this.ways);
    if (evicted) this.board.announce?.({ type: 'tlb-evict', ...evicted });
  }

  private empty(slot: number): void {
    this.watcher?.emptied(slot);
    const chain = this.pages[slot] & this.chainMask;
    let previous = this.firstInChain[chain];
    if (previous === slot) {
      this.firstInChain[chain] = this.nextInChain[slot];
    } else {
      while (this.nextInChain[previous] !== slot) previous = this.nextInChain[previous];
      this.nextInChain[previous] = this.nextInChain[slot];
    }
    this.pages[slot] = NONE;
    this.locked[slot] = 0;
  }
}
