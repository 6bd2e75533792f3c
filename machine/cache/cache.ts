// One cache. It holds tags and no data, so it changes a run's time and counters but never its results.
// Addresses from a trace can be wider than 32 bits, which is why they are divided and not shifted.

import { PAGE_SIZE } from '../hardware.ts';
import type { CacheEvent } from './events.ts';
import { NO_LINE } from './ideal-cache.ts';
import { Lines, NONE, type Line } from './lines.ts';
import { MissClassifier } from './miss-classifier.ts';
import type { CacheOptions, LevelOptions } from './options.ts';
import { quickHits, type QuickHits } from './quick-hits.ts';
import { StaleData } from './stale-data.ts';

/** The next cache, or memory. Returns the cycles that the access takes. */
export type NextLevel = (physicalAddress: number, isWrite: boolean) => number;

export interface Wiring extends Pick<CacheOptions, 'index' | 'synonyms'> {
  readonly next: NextLevel;
  readonly random: (bound: number) => number;
  readonly announce?: (event: CacheEvent) => void;
  readonly memory?: Uint8Array;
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
  readonly staleData: StaleData | undefined;
  /** Kept only once someone has asked for them. */
  private quick: QuickHits | undefined = undefined;
  private readonly lines: Lines;
  private readonly blocksPerByte: number;
  private readonly classifier: MissClassifier;
  /** The lines that hold each physical block. More than one are synonyms, which a physical index rules out. */
  private readonly copies: Map<number, number[]> | undefined;

  constructor(
    readonly name: string,
    readonly options: LevelOptions,
    private readonly wiring: Wiring,
  ) {
    this.colours = Math.ceil((options.sets * options.blockBytes) / PAGE_SIZE);
    this.blocksPerByte = 1 / options.blockBytes;
    this.lines = new Lines(options.sets, options.ways);
    this.classifier = new MissClassifier(options.sets * options.ways, (tag) => this.quick?.forget(tag));
    this.copies = wiring.index === 'pipt' ? undefined : new Map();
    this.staleData = this.copies && wiring.memory && new StaleData(wiring.memory, options.blockBytes);
  }

  get quickHits(): QuickHits {
    const { lines, options } = this;
    const { use } = this.classifier.ideal;
    const isLru = options.replacement === 'lru';
    return (this.quick ??= quickHits(options, this.wiring.index, (set, line, idealLine) => {
      if (isLru) lines.makeNewest(set, line);
      use(idealLine);
    }));
  }

  /** Returns the cycles that the access takes, here and in the levels below. `size` counts bytes of data only. */
  access(virtualAddress: number, physicalAddress: number, isWrite: boolean, size: number = 0): number {
    const { options, counts, wiring, lines, classifier } = this;
    const tag = this.blockOf(wiring.index === 'vivt' ? virtualAddress : physicalAddress);
    const set = this.blockOf(wiring.index === 'pipt' ? physicalAddress : virtualAddress) & (options.sets - 1);
    const allocates = !isWrite || options.allocateOnWrite;
    const missKind = classifier.observe(tag, allocates);
    let cycles = options.hitCycles;

    let line = lines.find(set, tag);
    if (line !== NONE) {
      counts.hits++;
      if (options.replacement === 'lru') lines.makeNewest(set, line);
    } else {
      counts.misses++;
      if (missKind === 'capacity') counts.capacity++;
      else if (missKind === 'conflict') counts.conflict++;
      else counts.compulsory++;
      if (allocates) {
        if (wiring.synonyms === 'search') cycles += this.cleanSynonyms(physicalAddress);
        cycles += this.makeRoom(set) + wiring.next(physicalAddress, false);
        line = this.fill(set, tag, virtualAddress, physicalAddress);
      }
    }
    if (isWrite && wiring.synonyms === 'search') cycles += this.removeSynonyms(physicalAddress, line);
    const isFollowed = this.staleData !== undefined && this.followData(line, physicalAddress, isWrite, size);
    if (isWrite) cycles += this.write(line, physicalAddress);
    if (isFollowed && this.staleData!.isStale(this.blockOf(physicalAddress), line)) return cycles;
    if (this.quick && line !== NONE && classifier.latestLine !== NO_LINE) {
      const takesStores = lines.dirty[line] !== 0 && wiring.synonyms !== 'search' && !isFollowed;
      this.quick.remember(set, tag, line, classifier.latestLine, takesStores);
    }
    return cycles;
  }

  /** For a VIVT cache. */
  holds(virtualAddress: number): boolean {
    const tag = this.blockOf(virtualAddress);
    return this.lines.find(tag & (this.options.sets - 1), tag) !== NONE;
  }

  /** The most cycles that an access can take, if one of the next level can take `below`. */
  maxAccessCycles(below: number): number {
    const searches = this.wiring.synonyms === 'search' ? 1 + this.colours + this.options.ways : 0;
    return (1 + searches) * (this.options.hitCycles + below) + below;
  }

  /** Writes back and drops every line of a VIVT cache. Returns the cycles that it takes. */
  flushAll(reason: 'switch' | 'all'): number {
    this.classifier.forgetAll();
    return this.flush([...this.copies!.values()].flat(), reason);
  }

  /** The same for one virtual page. */
  flushPage(page: number): number {
    const lines: number[] = [];
    for (const tag of this.blocksOf(page)) {
      this.classifier.forget(tag);
      const line = this.lines.find(tag % this.options.sets, tag);
      if (line !== NONE) lines.push(line);
    }
    return this.flush(lines, 'page');
  }

  /** Drops the lines of a frame whose contents have been replaced. There is nothing left to write back. */
  invalidateFrame(frame: number): void {
    for (const block of this.blocksOf(frame)) {
      if (this.wiring.index !== 'vivt') this.classifier.forget(block);
      for (const line of this.linesHolding(block)) {
        this.classifier.forget(this.lines.tagOf(line));
        this.drop(this.lines.setOf(line), line);
      }
      this.staleData?.forget(block);
    }
  }

  /** The sets that hold something, each with its next victim (under LRU or FIFO) first. */
  contents(): { set: number; lines: Line[] }[] {
    return [...this.lines.sizes].flatMap((size, set) =>
      size > 0 ? [{ set, lines: this.lines.oldestFirst(set) }] : [],
    );
  }

  private linesHolding(block: number): readonly number[] {
    if (this.copies) return this.copies.get(block) ?? [];
    const line = this.lines.find(block & (this.options.sets - 1), block);
    return line === NONE ? [] : [line];
  }

  /** Returns whether `staleData` follows the block. None of the block's copies may then stay among the quick hits. */
  private followData(line: number, physicalAddress: number, isWrite: boolean, size: number): boolean {
    const { lines, options } = this;
    const staleData = this.staleData!;
    const [block, offset] = [this.blockOf(physicalAddress), physicalAddress & (options.blockBytes - 1)];
    if (isWrite) {
      const goesThrough = line === NONE || options.write === 'through';
      if (!goesThrough && lines.dirty[line] === 0) staleData.dirtied(block, line, offset, size);
      staleData.stored(block, line, offset, size, goesThrough, this.linesHolding(block));
    }
    if (!staleData.follows(block)) return false;
    if (!isWrite) staleData.loaded(block, line, offset, size);
    for (const copy of this.linesHolding(block)) this.quick?.forget(lines.tagOf(copy));
    return true;
  }

  private write(line: number, physicalAddress: number): number {
    if (line !== NONE && this.options.write === 'back') {
      this.lines.dirty[line] = 1;
      return 0;
    }
    this.counts.writeThroughs++;
    return this.wiring.next(physicalAddress, true);
  }

  private makeRoom(set: number): number {
    const { lines, options } = this;
    if (lines.sizes[set] < options.ways) return 0;
    this.counts.evictions++;
    if (options.replacement === 'random') return this.retire(set, lines.at(set, this.wiring.random(options.ways)));
    return this.retire(set, lines.oldest(set), true);
  }

  private fill(set: number, tag: number, virtualAddress: number, physicalAddress: number): number {
    const { lines } = this;
    const offset = physicalAddress & (this.options.blockBytes - 1);
    const line = lines.sizes[set] < this.options.ways ? lines.add(set, tag) : lines.renewOldest(set, tag);
    lines.virtualAddresses[line] = virtualAddress - offset;
    lines.physicalAddresses[line] = physicalAddress - offset;
    if (!this.copies) return line;
    const block = this.blockOf(physicalAddress);
    const others = this.linesHolding(block);
    this.copies.set(block, [...others, line]);
    if (others.length > 0) this.reportSynonym(line, others[0]);
    this.staleData?.filled(
      block,
      line,
      others.find((copy) => lines.dirty[copy] !== 0),
      others,
    );
    return line;
  }

  private reportSynonym(line: number, other: number): void {
    const { lines } = this;
    this.counts.synonyms++;
    this.wiring.announce?.({
      type: 'cache-synonym',
      cache: this.name,
      physicalAddress: lines.physicalAddresses[line],
      virtualAddress: lines.virtualAddresses[line],
      set: lines.setOf(line),
      otherVirtualAddress: lines.virtualAddresses[other],
      otherSet: lines.setOf(other),
    });
  }

  /** Before a miss reads a block from below, a dirty copy of the block is written back. */
  private cleanSynonyms(physicalAddress: number): number {
    const line = this.linesHolding(this.blockOf(physicalAddress)).find((copy) => this.lines.dirty[copy] !== 0);
    if (line === undefined) return 0;
    this.lines.dirty[line] = 0;
    this.counts.writeBacks++;
    return this.wiring.next(physicalAddress, true);
  }

  /** Every store pays one look-up for each other colour, whether or not a copy is there. */
  private removeSynonyms(physicalAddress: number, kept: number): number {
    let cycles = (this.colours - 1) * this.options.hitCycles;
    for (const line of this.linesHolding(this.blockOf(physicalAddress))) {
      if (line === kept) continue;
      this.counts.synonymsRemoved++;
      cycles += this.retire(this.lines.setOf(line), line);
    }
    return cycles;
  }

  private flush(lines: readonly number[], reason: 'switch' | 'page' | 'all'): number {
    if (lines.length === 0) return 0;
    const writeBacks = lines.filter((line) => this.lines.dirty[line] !== 0).length;
    const cycles = lines.reduce((sum, line) => sum + this.retire(this.lines.setOf(line), line), 0);
    this.counts.flushedLines += lines.length;
    this.wiring.announce?.({ type: 'cache-flush', cache: this.name, reason, lines: lines.length, writeBacks });
    return cycles;
  }

  /** Drops a line, and returns the cycles spent on writing it back. */
  private retire(set: number, line: number, isRenewed: boolean = false): number {
    this.drop(set, line, isRenewed);
    if (this.lines.dirty[line] === 0) return 0;
    this.counts.writeBacks++;
    return this.wiring.next(this.lines.physicalAddresses[line], true);
  }

  /** A line that `isRenewed` at once may stay in its set until then. */
  private drop(set: number, line: number, isRenewed: boolean = false): void {
    this.quick?.forget(this.lines.tagOf(line));
    if (!isRenewed) this.lines.remove(set, line);
    if (!this.copies) return;
    const block = this.blockOf(this.lines.physicalAddresses[line]);
    this.staleData?.dropped(block, line, this.lines.dirty[line] !== 0);
    const others = this.copies.get(block)!.filter((copy) => copy !== line);
    if (others.length > 0) this.copies.set(block, others);
    else this.copies.delete(block);
  }

  private blockOf(address: number): number {
    return Math.floor(address * this.blocksPerByte);
  }

  private *blocksOf(page: number): Generator<number> {
    for (let block = this.blockOf(page * PAGE_SIZE); block < this.blockOf((page + 1) * PAGE_SIZE); block++) yield block;
  }
}
