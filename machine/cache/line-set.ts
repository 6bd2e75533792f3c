// One set of a cache: lines found by their tag and kept in order of age. Each step takes constant time.

export interface Line {
  readonly tag: number;
  /** Of the block's first byte, as the access that brought it in named it. */
  readonly virtualAddress: number;
  readonly physicalAddress: number;
  dirty: boolean;
}

interface Link {
  readonly line: Line;
  position: number;
  older?: Link;
  newer?: Link;
}

export class LineSet {
  private readonly byTag = new Map<number, Link>();
  private readonly links: Link[] = [];
  private first?: Link;
  private last?: Link;

  get size(): number {
    return this.links.length;
  }

  get oldest(): Line {
    return this.first!.line;
  }

  /** The lines in no particular order, for a random choice. */
  at(position: number): Line {
    return this.links[position].line;
  }

  /** Looks a tag up; with `refresh`, a line that is found becomes the newest. */
  find(tag: number, refresh: boolean): Line | undefined {
    if (this.last?.line.tag === tag) return this.last.line;
    const link = this.byTag.get(tag);
    if (link && refresh) {
      this.unlink(link);
      this.append(link);
    }
    return link?.line;
  }

  add(line: Line): void {
    const link: Link = { line, position: this.links.length, older: undefined, newer: undefined };
    this.links.push(link);
    this.byTag.set(line.tag, link);
    this.append(link);
  }

  remove(tag: number): void {
    const link = this.byTag.get(tag);
    if (!link) return;
    this.byTag.delete(tag);
    this.unlink(link);
    const moved = this.links.pop()!;
    if (moved === link) return;
    moved.position = link.position;
    this.links[link.position] = moved;
  }

  oldestFirst(): Line[] {
    const lines: Line[] = [];
    for (let link = this.first; link; link = link.newer) lines.push(link.line);
    return lines;
  }

  private append(link: Link): void {
    link.older = this.last;
    link.newer = undefined;
    if (this.last) this.last.newer = link;
    else this.first = link;
    this.last = link;
  }

  private unlink({ older, newer }: Link): void {
    if (older) older.newer = newer;
    else this.first = newer;
    if (newer) newer.older = older;
    else this.last = older;
  }
}
