// The order in which a TLB gives up its slots: a ring for each set, with the next to go first.

export class SlotOrder {
  private readonly firsts: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;

  constructor(sets: number, ways: number) {
    const neighbours = (step: number): Int32Array =>
      new Int32Array(sets * ways).map((_, slot) => slot - (slot % ways) + ((slot + step) % ways));
    this.firsts = new Int32Array(sets).map((_, set) => set * ways);
    this.next = neighbours(1);
    this.previous = neighbours(ways - 1);
  }

  first(set: number): number {
    return this.firsts[set];
  }

  after(slot: number): number {
    return this.next[slot];
  }

  makeFirst(set: number, slot: number): void {
    this.makeLast(set, slot);
    this.firsts[set] = slot;
  }

  makeLast(set: number, slot: number): void {
    const { next, previous } = this;
    const first = this.firsts[set];
    if (slot === first) {
      this.firsts[set] = next[slot];
      return;
    }
    next[previous[slot]] = next[slot];
    previous[next[slot]] = previous[slot];
    previous[slot] = previous[first];
    next[slot] = first;
    next[previous[first]] = slot;
    previous[first] = slot;
  }
}
