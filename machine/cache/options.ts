// The shape and the costs of the CPU's caches.

export interface LevelOptions {
  readonly sets: number;
  /** 1 is direct-mapped; a cache with one set is fully associative. */
  readonly ways: number;
  readonly blockBytes: number;
  readonly replacement: 'lru' | 'fifo' | 'random';
  readonly write: 'back' | 'through';
  /** Whether a store that misses brings its block in. */
  readonly allocateOnWrite: boolean;
  readonly hitCycles: number;
}

export interface CacheOptions {
  /** From the CPU outwards. */
  readonly levels: readonly LevelOptions[];
  /** Whether the first level is two caches, each of its full size: one for instructions and one for data. */
  readonly split: boolean;
  /** Which address picks the set and which is the tag, in the first level. The others are always PIPT. */
  readonly index: 'pipt' | 'vipt' | 'vivt';
  /** With `search`, a store drops the other copies of its block, and a miss first writes back a copy that is dirty. */
  readonly synonyms: 'report' | 'search';
  /** What a PIPT cache waits for the TLB before it can start. */
  readonly tlbCycles: number;
  readonly memoryCycles: number;
}
