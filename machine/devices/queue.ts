// A first-in, first-out queue whose operations stay cheap however long it grows.

export class Queue<Item> {
  private items: (Item | undefined)[] = new Array(16);
  private head = 0;
  length = 0;

  push(item: Item): void {
    if (this.length === this.items.length) {
      this.items = (this.toArray() as (Item | undefined)[]).concat(new Array(this.length));
      this.head = 0;
    }
    this.items[this.indexOf(this.length++)] = item;
  }

  /** Removes the item at `position`, whose place the first one takes. */
  take(position = 0): Item | undefined {
    if (this.length === 0) return undefined;
    const item = this.items[this.indexOf(position)];
    this.items[this.indexOf(position)] = this.items[this.head];
    this.items[this.head] = undefined;
    this.head = this.indexOf(1);
    this.length--;
    return item;
  }

  toArray(): Item[] {
    return Array.from({ length: this.length }, (_, position) => this.items[this.indexOf(position)]!);
  }

  private indexOf(position: number): number {
    return (this.head + position) & (this.items.length - 1);
  }
}
