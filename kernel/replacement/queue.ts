// Frames or pages in order of age. Adding, moving and removing any of them takes constant time.

interface Link<Item> {
  item: Item;
  older: Link<Item> | undefined;
  newer: Link<Item> | undefined;
}

/** Below this an item's link is found in an array, which is several times quicker than a map. */
const SMALL = 1 << 16;

export class Queue<Item extends number> {
  size = 0;
  private readonly small: (Link<Item> | undefined)[] = [];
  private readonly large = new Map<Item, Link<Item>>();
  /** The link of the item last removed. An eviction is nearly always followed by an arrival that can use it. */
  private spare: Link<Item> | undefined = undefined;
  private first: Link<Item> | undefined = undefined;
  private last: Link<Item> | undefined = undefined;

  get oldest(): Item | undefined {
    return this.first?.item;
  }

  has(item: Item): boolean {
    return this.linkOf(item) !== undefined;
  }

  /** Puts `item` at the new end, whether or not it was in the queue already. */
  push(item: Item): void {
    let link = this.linkOf(item);
    if (link) this.unlink(link);
    else link = this.newLink(item);
    link.older = this.last;
    link.newer = undefined;
    if (this.last) this.last.newer = link;
    else this.first = link;
    this.last = link;
  }

  /** False if `item` was not in the queue. */
  delete(item: Item): boolean {
    const link = this.linkOf(item);
    if (!link) return false;
    this.unlink(link);
    if (item < SMALL) this.small[item] = undefined;
    else this.large.delete(item);
    this.size--;
    link.older = link.newer = undefined;
    this.spare = link;
    return true;
  }

  /** Removes and returns the oldest item, or the oldest that `accepts` allows. */
  takeOldest(accepts?: (item: Item) => boolean): Item | undefined {
    let link = this.first;
    while (link && accepts && !accepts(link.item)) link = link.newer;
    if (link) this.delete(link.item);
    return link?.item;
  }

  takeNewest(accepts: (item: Item) => boolean): Item | undefined {
    let link = this.last;
    while (link && !accepts(link.item)) link = link.older;
    if (link) this.delete(link.item);
    return link?.item;
  }

  /** Oldest first. */
  *[Symbol.iterator](): Iterator<Item> {
    for (let link = this.first; link; link = link.newer) yield link.item;
  }

  private linkOf(item: Item): Link<Item> | undefined {
    return item < SMALL ? this.small[item] : this.large.get(item);
  }

  private newLink(item: Item): Link<Item> {
    const link = this.spare ?? { item, older: undefined, newer: undefined };
    this.spare = undefined;
    link.item = item;
    if (item < SMALL) this.small[item] = link;
    else this.large.set(item, link);
    this.size++;
    return link;
  }

  private unlink({ older, newer }: Link<Item>): void {
    if (older) older.newer = newer;
    else this.first = newer;
    if (newer) newer.older = older;
    else this.last = older;
  }
}
