// Most recently used: LRU's order, read from the other end. It suits a loop that is larger than memory.

import type { Frame } from '../../machine/hardware.ts';
import { Lru } from './lru.ts';

export class Mru extends Lru {
  override evict(): Frame | undefined {
    this.context.explain?.('it was used most recently');
    return this.byLastUse.takeNewest((frame) => this.context.isEvictable(frame));
  }
}
