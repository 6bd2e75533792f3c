// One cache. It holds tags and no data, so it changes a run's time and counters but never its results.
// Addresses from a trace can be wider than 32 bits, which is why they are divided and not shifted.

import { PAGE_SIZE } from '../hardware.ts';
import type { CacheEvent } from './events.ts';
import { latestLines, type LatestLines } from './latest-lines.ts';
import { LineSet, type Line, type Way } from './line-set.ts';
import { MissClassifier } from './miss-classifier.ts';
import type { CacheOptions, LevelOptions } from './options.ts';

/** The next cache, or memory. Returns the cycles that the access takes. */
export type NextLevel = (physicalAddress: number, isWrite: boolean) => number;

export interface Wiring extends Pick<CacheOptions, 'index' | 'synonyms'> {
  readonly next: NextLevel;
  readonly random: (bound: number) => number;
  readonly announce?: (event: CacheEvent) => void;
}

export class Cache {
  readonly counts = {
    hits: 0,
    misses: 0,
    compulsory: 0,
    capacity: 0,
    conflict: 0,
    evictions: 0,
    writeBacks: 0,
    writeThroughs: 0,
    synonyms: 0,
    synonymsRemoved: 0,
    flushedLines: 0,
  };
  /** How many pages fit in one way: the number of sets in which a virtual index could put one physical block. */
  readonly colours: number;
  readonly latest: LatestLines;
  private readonly sets: (LineSet | undefined)[];
  private readonly classifier: MissClassifier;
  /** The lines that hold each physical block. More than one are synonyms, which a physical index rules out. */
  private readonly copies: Map<number, Way[]> | undefined;

  constructor(
    readonly name: string,
    readonly options: LevelOptions,
    private readonly wiring: Wiring,
  ) {
    this.colours = Math.ceil((options.sets * options.blockBytes) / PAGE_SIZE);
    this.sets = new Array(options.sets).fill(undefined);
    this.classifier = new MissClassifier(options.sets * options.ways);
    this.latest = latestLines(options, wiring.index, this.classifier.ideal);
    this.copies = wiring.index === 'pipt' ? undefined : new Map();
  }

  /** Returns the cycles that the access takes, here and in the levels below. */
  access(virtualAddress: number, physicalAddress: number, isWrite: boolean): number {
    const { options, counts, wiring } = this;
    const tag = this.blockOf(wiring.index === 'vivt' ? virtualAddress : physicalAddress);
    const index = this.blockOf(wiring.index === 'pipt' ? physicalAddress : virtualAddress) & (options.sets - 1);
    const set = (this.sets[index] ??= new LineSet(index, options.ways));
    const allocates = !isWrite || options.allocateOnWrite;
    const missKind = this.classifier.observe(tag, allocates);
    let cycles = options.hitCycles;

    let line = set.find(tag);
    if (line) {
      counts.hits++;
      if (options.replacement === 'lru') set.makeNewest(line);
    } else {
      counts.misses++;
      if (missKind === 'capacity') counts.capacity++;
      else if (missKind === 'conflict') counts.conflict++;
      else counts.compulsory++;
      if (allocates) {
        cycles += this.makeRoom(set) + wiring.next(physicalAddress, false);
        line = this.fill(set, tag, virtualAddress, physicalAddress);
      }
    }
    if (isWrite) cycles += this.write(line, physicalAddress);
    if (line) this.latest.remember(index, tag, this.classifier.latestLine, line.dirty && wiring.synonyms !== 'search');
    return cycles;
  }

  /** The most cycles that an access can take, if one of the next level can take `below`. */
  dearestAccess(below: number): number {
    const searches = this.wiring.synonyms === 'search' ? this.colours + this.options.ways : 0;
    return (1 + searches) * (this.options.hitCycles + below) + below;
  }

  /** Writes back and drops every line of a VIVT cache. Returns the cycles that it takes. */
  flushAll(reason: 'switch' | 'all'): number {
    this.classifier.forgetAll();
    return this.flush([...this.copies!.values()].flat(), reason);
  }

  /** The same for one virtual page. */
  flushPage(page: number): number {
    const lines: Way[] = [];
    for (const tag of this.blocksOf(page)) {
      this.classifier.forget(tag);
      const line = this.sets[tag % this.options.sets]?.find(tag);
      if (line) lines.push(line);
    }
    return this.flush(lines, 'page');
  }

  /** Drops the lines of a frame whose contents have been replaced. There is nothing left to write back. */
  invalidateFrame(frame: number): void {
    for (const block of this.blocksOf(frame)) {
      if (this.wiring.index !== 'vivt') this.classifier.forget(block);
      for (const line of this.linesHolding(block)) {
        this.classifier.forget(line.tag);
        this.drop(line);
      }
    }
  }

  /** The sets that hold something, each with its next victim (under LRU or FIFO) first. */
  contents(): { set: number; lines: Line[] }[] {
    return this.sets.flatMap((lines, set) => (lines?.size ? [{ set, lines: lines.oldestFirst() }] : []));
  }

  private linesHolding(block: number): readonly Way[] {
    if (this.copies) return this.copies.get(block) ?? [];
    const line = this.sets[block & (this.options.sets - 1)]?.find(block);
    return line ? [line] : [];
  }

  private write(line: Way | undefined, physicalAddress: number): number {
    const cycles = this.wiring.synonyms === 'search' ? this.removeSynonyms(physicalAddress, line) : 0;
    if (line && this.options.write === 'back') {
      line.dirty = true;
      return cycles;
    }
    this.counts.writeThroughs++;
    return cycles + this.wiring.next(physicalAddress, true);
  }

  private makeRoom(set: LineSet): number {
    if (set.size < this.options.ways) return 0;
    this.counts.evictions++;
    return this.retire(this.options.replacement === 'random' ? set.at(this.wiring.random(set.size)) : set.oldest);
  }

  private fill(set: LineSet, tag: number, virtualAddress: number, physicalAddress: number): Way {
    const offset = physicalAddress & (this.options.blockBytes - 1);
    const line = set.add(tag);
    line.virtualAddress = virtualAddress - offset;
    line.physicalAddress = physicalAddress - offset;
    if (!this.copies) return line;
    const block = this.blockOf(physicalAddress);
    const others = this.linesHolding(block);
    this.copies.set(block, [...others, line]);
    if (others.length > 0) this.reportSynonym(line, others[0]);
    return line;
  }

  private reportSynonym(line: Way, other: Way): void {
    this.counts.synonyms++;
    this.wiring.announce?.({
      type: 'cache-synonym',
      cache: this.name,
      physicalAddress: line.physicalAddress,
      virtualAddress: line.virtualAddress,
      set: line.set.index,
      otherVirtualAddress: other.virtualAddress,
      otherSet: other.set.index,
    });
  }

  /** Every store pays one look-up for each other colour, whether or not a copy is there. */
  private removeSynonyms(physicalAddress: number, kept: Way | undefined): number {
    let cycles = (this.colours - 1) * this.options.hitCycles;
    for (const line of this.linesHolding(this.blockOf(physicalAddress))) {
      if (line === kept) continue;
      this.counts.synonymsRemoved++;
      cycles += this.retire(line);
    }
    return cycles;
  }

  private flush(lines: readonly Way[], reason: 'switch' | 'page' | 'all'): number {
    if (lines.length === 0) return 0;
    const writeBacks = lines.filter((line) => line.dirty).length;
    const cycles = lines.reduce((sum, line) => sum + this.retire(line), 0);
    this.counts.flushedLines += lines.length;
    this.wiring.announce?.({ type: 'cache-flush', cache: this.name, reason, lines: lines.length, writeBacks });
    return cycles;
  }

  /** Drops a line, and returns the cycles spent on writing it back. */
  private retire(line: Way): number {
    this.drop(line);
    if (!line.dirty) return 0;
    this.counts.writeBacks++;
    return this.wiring.next(line.physicalAddress, true);
  }

  private drop(line: Way): void {
    line.set.remove(line);
    this.latest.forget(line.set.index);
    if (!this.copies) return;
    const block = this.blockOf(line.physicalAddress);
    const others = this.copies.get(block)!.filter((copy) => copy !== line);
    if (others.length > 0) this.copies.set(block, others);
    else this.copies.delete(block);
  }

  private blockOf(address: number): number {
    return Math.floor(address / this.options.blockBytes);
  }

  private *blocksOf(page: number): Generator<number> {
    for (let block = this.blockOf(page * PAGE_SIZE); block < this.blockOf((page + 1) * PAGE_SIZE); block++) yield block;
  }
}
