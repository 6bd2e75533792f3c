// One set of a TLB. Its slots form a ring, in the order in which they will be given up.

import { Pte } from '../hardware.ts';

export const NO_PAGE = -1;

export class Slot {
  /** The first, if it holds a megapage. */
  page = NO_PAGE;
  entry = 0;
  /** How many pages it translates. */
  span = 1;
  asid = 0;
  locked = false;
  next: Slot = this;
  previous: Slot = this;
  /** The next slot whose page has the same hash. */
  sameHash: Slot | undefined = undefined;

  constructor(
    readonly index: number,
    readonly set: TlbSet,
  ) {}

  get isGlobal(): boolean {
    return (this.entry & Pte.GLOBAL) !== 0;
  }

  /** The entry as it would be for `page` alone. */
  entryFor(page: number): number {
    return this.entry + ((page - this.page) << 10);
  }

  serves(asid: number): boolean {
    return this.asid === asid || this.isGlobal;
  }
}

export class TlbSet {
  readonly slots: readonly Slot[];
  /** The next to go. Empty slots come before all others. */
  first: Slot;

  constructor(
    readonly index: number,
    ways: number,
  ) {
    this.slots = Array.from({ length: ways }, (_, way) => new Slot(index * ways + way, this));
    this.first = this.slots[0];
    for (const slot of this.slots.slice(1)) this.makeLast(slot);
  }

  makeFirst(slot: Slot): void {
    this.makeLast(slot);
    this.first = slot;
  }

  makeLast(slot: Slot): void {
    const { first } = this;
    if (slot === first) {
      this.first = slot.next;
      return;
    }
    slot.previous.next = slot.next;
    slot.next.previous = slot.previous;
    slot.previous = first.previous;
    slot.next = first;
    first.previous.next = slot;
    first.previous = slot;
  }
}
