import { expect, test } from 'vitest';
import { CacheHierarchy } from '../../../machine/cache/hierarchy.ts';
import { parseCacheSpec } from '../../../machine/cache/spec.ts';
import { seeded } from '../../support/seeded.ts';

const [BLOCK, SETS] = [16, 1024];

/** A direct-mapped VIPT cache that does hold data. Each access returns the byte that the CPU would get. */
function cacheWithData(writesThrough: boolean) {
  const below = new Uint8Array(2 * 4096);
  const lines = [];
  return (virtual: number, physical: number, value?: number) => {
    const [set, start] = [Math.floor(virtual / BLOCK) % SETS, physical & -BLOCK];
    if (lines[set]?.start !== start) {
      if (lines[set]?.isDirty) below.set(lines[set].bytes, lines[set].start);
      lines[set] = { start, bytes: below.slice(start, start + BLOCK) };
    }
    const line = lines[set];
    if (value !== undefined) line.bytes[physical - start] = value;
    if (value !== undefined && writesThrough) below[physical] = value;
    else if (value !== undefined) line.isDirty = true;
    return line.bytes[physical - start];
  };
}

test.each(['back', 'through'])('the stale loads are those that a write-%s cache with data gets wrong', (write) => {
  let total = 0;
  for (let seed = 0; seed < 40; seed++) {
    const { below, chance } = seeded(seed);
    const memory = new Uint8Array(2 * 4096);
    const spec = parseCacheSpec(`16k:block=${BLOCK}:index=vipt:write=${write}:allocate=yes`);
    const [caches, real] = [new CacheHierarchy(spec, () => 0, undefined, memory), cacheWithData(write === 'through')];
    let wrong = 0;
    // Every store writes a new value. Two frames compete for the sets of three colours.
    for (let value = 1; value < 256; value++) {
      const offset = 5 * below(6);
      const [virtual, physical, isStore] = [4096 * below(3) + offset, 4096 * Number(chance(0.3)) + offset, chance(0.2)];
      caches.access(virtual, physical, isStore ? 'store' : 'load', 0, 1);
      if (isStore) real(virtual, physical, (memory[physical] = value));
      else if (real(virtual, physical) !== memory[physical]) wrong++;
    }
    expect(caches.counters().staleLoads, `seed ${seed}`).toBe(wrong);
    total += wrong;
  }
  expect(total).toBeGreaterThan(100);
});
