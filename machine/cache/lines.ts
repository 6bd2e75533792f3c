// The lines of a cache, found by set and tag and kept in order of age. Each step takes constant time.
// A line is a number, and its parts lie in arrays: objects would double the cost of a miss.

export interface Line {
  readonly tag: number;
  /** Of the block's first byte, as the access that brought it in named it. */
  readonly virtualAddress: number;
  readonly physicalAddress: number;
  readonly dirty: boolean;
}

export const NONE = -1;
/** Up to this many, looking at each line is quicker than a map. */
const FEW_WAYS = 16;

export class Lines {
  readonly virtualAddresses: Float64Array;
  readonly physicalAddresses: Float64Array;
  readonly dirty: Uint8Array;
  /** How many lines each set holds. */
  readonly sizes: Int32Array;
  /** One more than the tag, so that an empty line has 0. */
  private readonly tags: Float64Array;
  /** A set's lines form a ring, in which the oldest follows the newest. */
  private readonly newest: Int32Array;
  private readonly older: Int32Array;
  private readonly newer: Int32Array;
  /** They also stand in a row, the empty ones last. These lead from a place in it to the line, and back, by adding. */
  private readonly toLine: Int32Array;
  private readonly toPlace: Int32Array;
  private readonly byTag: Map<number, number>[] | undefined;

  constructor(
    sets: number,
    private readonly ways: number,
  ) {
    const count = sets * ways;
    [this.tags, this.virtualAddresses, this.physicalAddresses] = [0, 1, 2].map(() => new Float64Array(count));
    [this.older, this.newer, this.toLine, this.toPlace] = [0, 1, 2, 3].map(() => new Int32Array(count));
    this.dirty = new Uint8Array(count);
    this.sizes = new Int32Array(sets);
    this.newest = new Int32Array(sets);
    this.byTag = ways > FEW_WAYS ? Array.from({ length: sets }, () => new Map()) : undefined;
  }

  tagOf(line: number): number {
    return this.tags[line] - 1;
  }

  setOf(line: number): number {
    return Math.floor(line / this.ways);
  }

  oldest(set: number): number {
    return this.newer[this.newest[set]];
  }

  /** The lines in no particular order, for a random choice. */
  at(set: number, position: number): number {
    const place = set * this.ways + position;
    return place + this.toLine[place];
  }

  find(set: number, tag: number): number {
    const { tags, ways, byTag } = this;
    if (byTag !== undefined) return byTag[set].get(tag) ?? NONE;
    for (let line = set * ways, end = line + ways; line < end; line++) if (tags[line] === tag + 1) return line;
    return NONE;
  }

  makeNewest(set: number, line: number): void {
    if (line === this.newest[set]) return;
    this.unlink(line);
    this.append(set, line);
  }

  /** The new line is clean. The caller fills in its addresses. */
  add(set: number, tag: number): number {
    const size = this.sizes[set]++;
    const line = this.at(set, size);
    this.tags[line] = tag + 1;
    this.dirty[line] = 0;
    this.byTag?.[set].set(tag, line);
    if (size > 0) this.append(set, line);
    else this.newest[set] = this.older[line] = this.newer[line] = line;
    return line;
  }

  /** As `remove` of the oldest and `add`, but for its place in the row. The ring only has to turn. */
  renewOldest(set: number, tag: number): number {
    const line = (this.newest[set] = this.oldest(set));
    this.byTag?.[set].delete(this.tagOf(line));
    this.byTag?.[set].set(tag, line);
    this.tags[line] = tag + 1;
    this.dirty[line] = 0;
    return line;
  }

  /** The line keeps all but its tag until the next is added. */
  remove(set: number, line: number): void {
    this.byTag?.[set].delete(this.tagOf(line));
    this.tags[line] = 0;
    const size = --this.sizes[set];
    if (size === 0) return;
    if (line === this.newest[set]) this.newest[set] = this.older[line];
    this.unlink(line);
    this.stand(this.at(set, size), line + this.toPlace[line]);
    this.stand(line, set * this.ways + size);
  }

  oldestFirst(set: number): Line[] {
    let line = this.newest[set];
    return Array.from({ length: this.sizes[set] }, () => {
      line = this.newer[line];
      const [virtualAddress, physicalAddress] = [this.virtualAddresses[line], this.physicalAddresses[line]];
      return { tag: this.tagOf(line), virtualAddress, physicalAddress, dirty: this.dirty[line] !== 0 };
    });
  }

  private stand(line: number, place: number): void {
    this.toLine[place] = line - place;
    this.toPlace[line] = place - line;
  }

  private append(set: number, line: number): void {
    const { older, newer } = this;
    const newest = this.newest[set];
    const oldest = newer[newest];
    older[line] = newest;
    newer[line] = oldest;
    this.newest[set] = newer[newest] = older[oldest] = line;
  }

  private unlink(line: number): void {
    const { older, newer } = this;
    newer[older[line]] = newer[line];
    older[newer[line]] = older[line];
  }
}
