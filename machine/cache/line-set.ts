// One set of a cache: lines found by their tag and kept in order of age. Each step takes constant time.

export interface Line {
  tag: number;
  /** Of the block's first byte, as the access that brought it in named it. */
  virtualAddress: number;
  physicalAddress: number;
  dirty: boolean;
}

/** A place for a line. It is used again for later lines, as making a new one would double the cost of a miss. */
export class Way implements Line {
  tag = NaN;
  virtualAddress = NaN;
  physicalAddress = NaN;
  dirty = false;
  older: Way = this;
  newer: Way = this;

  constructor(
    readonly set: LineSet,
    public position: number,
  ) {}
}

/** Up to this many, looking at each line is quicker than a map. */
const FEW_WAYS = 16;

export class LineSet {
  size = 0;
  /** The first `size` hold lines. Those form a ring, in which the oldest follows the newest. */
  private readonly ways: Way[] = [new Way(this, 0)];
  private newest = this.ways[0];
  private readonly byTag: Map<number, Way> | undefined;

  constructor(
    readonly index: number,
    ways: number,
  ) {
    this.byTag = ways > FEW_WAYS ? new Map() : undefined;
  }

  get oldest(): Way {
    return this.newest.newer;
  }

  /** The lines in no particular order, for a random choice. */
  at(position: number): Way {
    return this.ways[position];
  }

  find(tag: number): Way | undefined {
    if (this.byTag) return this.byTag.get(tag);
    for (let left = this.size, way = this.newest; left > 0; left--, way = way.older) if (way.tag === tag) return way;
    return undefined;
  }

  makeNewest(way: Way): void {
    if (way === this.newest) return;
    unlink(way);
    this.append(way);
  }

  /** The new line is clean. The caller fills in its addresses. */
  add(tag: number): Way {
    const way = (this.ways[this.size] ??= new Way(this, this.size));
    way.tag = tag;
    way.dirty = false;
    this.byTag?.set(tag, way);
    // The last line to leave stays behind as a ring of one.
    if (this.size++ > 0) this.append(way);
    return way;
  }

  /** The line keeps its contents until the next is added. */
  remove(way: Way): void {
    this.byTag?.delete(way.tag);
    if (--this.size === 0) return;
    if (way === this.newest) this.newest = way.older;
    unlink(way);
    const { ways, size } = this;
    const moved = ways[size];
    ways[(moved.position = way.position)] = moved;
    ways[(way.position = size)] = way;
  }

  oldestFirst(): Line[] {
    let way = this.newest;
    return Array.from({ length: this.size }, () => {
      const { tag, virtualAddress, physicalAddress, dirty } = (way = way.newer);
      return { tag, virtualAddress, physicalAddress, dirty };
    });
  }

  private append(way: Way): void {
    way.older = this.newest;
    way.newer = this.newest.newer;
    way.older.newer = way.newer.older = this.newest = way;
  }
}

function unlink({ older, newer }: Way): void {
  older.newer = newer;
  newer.older = older;
}
