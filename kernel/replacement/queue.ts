// Frames or pages in order of age. Adding, moving and removing any of them takes constant time.

interface Link<Item> {
  readonly item: Item;
  older: Link<Item> | undefined;
  newer: Link<Item> | undefined;
}

export class Queue<Item extends number> {
  private readonly links = new Map<Item, Link<Item>>();
  private first: Link<Item> | undefined = undefined;
  private last: Link<Item> | undefined = undefined;

  get size(): number {
    return this.links.size;
  }

  get oldest(): Item | undefined {
    return this.first?.item;
  }

  has(item: Item): boolean {
    return this.links.get(item) !== undefined;
  }

  /** Puts `item` at the new end, whether or not it was in the queue already. */
  push(item: Item): void {
    let link = this.links.get(item);
    if (link) this.unlink(link);
    else this.links.set(item, (link = { item, older: undefined, newer: undefined }));
    link.older = this.last;
    link.newer = undefined;
    if (this.last) this.last.newer = link;
    else this.first = link;
    this.last = link;
  }

  /** False if `item` was not in the queue. */
  delete(item: Item): boolean {
    const link = this.links.get(item);
    if (!link) return false;
    this.unlink(link);
    this.links.delete(item);
    // A dead link that still pointed at live ones would keep the host's collector from freeing them cheaply.
    link.older = link.newer = undefined;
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

  private unlink({ older, newer }: Link<Item>): void {
    if (older) older.newer = newer;
    else this.first = newer;
    if (newer) newer.older = older;
    else this.last = older;
  }
}
