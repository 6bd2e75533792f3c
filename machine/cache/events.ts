// What the caches announce. Hits and misses are too many to announce, so they are only counted.

export type CacheEvent =
  | {
      /** A block has come in while the cache already holds it under another virtual address. */
      readonly type: 'cache-synonym';
      readonly cache: string;
      readonly physicalAddress: number;
      readonly virtualAddress: number;
      readonly set: number;
      readonly otherVirtualAddress: number;
      readonly otherSet: number;
    }
  | {
      readonly type: 'cache-flush';
      readonly cache: string;
      readonly reason: 'switch' | 'page' | 'all';
      readonly lines: number;
      readonly writeBacks: number;
    };
