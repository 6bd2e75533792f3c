// The tags of a fully associative LRU cache. It sees every access, so it is made of arrays and allocates nothing.
// Its lines are numbered from 1, and form a ring through line 0, which stands between the newest and the oldest.

export const NO_LINE = 0;

export interface IdealCache {
  /** The line that holds `tag`, or NO_LINE. */
  find(tag: number): number;
  /** Makes the line the newest. */
  use(line: number): void;
  /** Takes an empty line, or else the oldest. */
  add(tag: number): number;
  remove(tag: number): void;
  clear(): void;
}

export function idealCache(capacity: number, onDrop: (tag: number) => void): IdealCache {
  /** One more than the tag, so that an empty line has 0. */
  const tags = new Float64Array(capacity + 1);
  const older = new Int32Array(capacity + 1);
  const newer = new Int32Array(capacity + 1);
  const sameHash = new Int32Array(capacity + 1);
  const hashShift = Math.clz32(capacity) - 1;
  const byHash = new Int32Array(2 ** (32 - hashShift));
  let linesUsed = 0;

  const hashOf = (tag: number): number => Math.imul(tag, 0x9e3779b1) >>> hashShift;

  const unlink = (line: number): void => {
    newer[older[line]] = newer[line];
    older[newer[line]] = older[line];
  };

  const linkAfter = (before: number, line: number): void => {
    const after = newer[before];
    older[line] = before;
    newer[line] = after;
    newer[before] = older[after] = line;
  };

  const find = (tag: number): number => {
    let line = byHash[hashOf(tag)];
    while (line !== 0 && tags[line] !== tag + 1) line = sameHash[line];
    return line;
  };

  const empty = (line: number): void => {
    onDrop(tags[line] - 1);
    const hash = hashOf(tags[line] - 1);
    let before = byHash[hash];
    while (before !== line && sameHash[before] !== line) before = sameHash[before];
    if (before === line) byHash[hash] = sameHash[line];
    else sameHash[before] = sameHash[line];
    tags[line] = 0;
  };

  return {
    find,
    use(line) {
      const newest = older[0];
      if (line === newest) return;
      unlink(line);
      older[line] = newest;
      newer[line] = 0;
      newer[newest] = older[0] = line;
    },
    add(tag) {
      let line = newer[0];
      if (linesUsed < capacity) line = ++linesUsed;
      else unlink(line);
      if (tags[line] !== 0) empty(line);
      tags[line] = tag + 1;
      sameHash[line] = byHash[hashOf(tag)];
      byHash[hashOf(tag)] = line;
      linkAfter(older[0], line);
      return line;
    },
    remove(tag) {
      const line = find(tag);
      if (line === 0) return;
      empty(line);
      unlink(line);
      linkAfter(0, line);
    },
    clear() {
      for (let line = 1; line <= linesUsed; line++) if (tags[line] !== 0) empty(line);
      linesUsed = older[0] = newer[0] = 0;
    },
  };
}
