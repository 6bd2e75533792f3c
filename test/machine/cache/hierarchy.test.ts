import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CacheHierarchy } from '../../../machine/cache/hierarchy.ts';
import { parseCacheSpec } from '../../../machine/cache/spec.ts';

const caches = (spec: string) => new CacheHierarchy(parseCacheSpec(spec), () => 0);

function after(spec: string, addresses: number[], access = 'load') {
  const hierarchy = caches(spec);
  for (const address of addresses) hierarchy.access(address, address, access, 0);
  return hierarchy.counters();
}

test('hits are those of a plain list for each set, under LRU and FIFO', () => {
  const shape = [fc.constantFrom(1, 2, 8), fc.constantFrom(1, 2, 3), fc.constantFrom('lru', 'fifo')];
  const property = fc.property(...shape, fc.array(fc.nat(600), { minLength: 50 }), (sets, ways, policy, addresses) => {
    const lists = Array.from({ length: sets }, () => []);
    const hits = addresses.filter((address) => {
      const [block, list] = [address >> 4, lists[(address >> 4) % sets]];
      const place = list.indexOf(block);
      if (place >= 0 && policy === 'fifo') return true;
      list.splice(Math.max(place, 0), place >= 0 || list.length === ways ? 1 : 0);
      list.push(block);
      return place >= 0;
    });
    expect(after(`${sets * ways * 16}:ways=${ways}:block=16:policy=${policy}`, addresses).levels[0].hits).toBe(
      hits.length,
    );
  });
  fc.assert(property, { seed: 1 });
});

test('misses are compulsory, of capacity, or of conflict', () => {
  expect(after('128', [0, 128, 0]).levels[0]).toMatchObject({ compulsory: 2, capacity: 0, conflict: 1 });
  expect(after('128:ways=full', [0, 64, 128, 0]).levels[0]).toMatchObject({ compulsory: 3, capacity: 1, conflict: 0 });
});

test('write-back writes a block once, on eviction; write-through writes on every store', () => {
  expect(after('64', [0, 0, 0, 64], 'store').levels[0]).toMatchObject({ writeBacks: 1, writeThroughs: 0 });
  expect(after('64:write=through', [0, 0, 0, 64], 'store').levels[0]).toMatchObject({
    writeBacks: 0,
    writeThroughs: 4,
  });
});

test('AMAT adds up the levels, and only PIPT waits for the TLB', () => {
  const amat = (index: string) => after(`64:index=${index},256,memory=100`, [0, 64, 0, 0]).amat;
  expect([amat('vipt'), amat('pipt')]).toEqual([(111 + 111 + 11 + 1) / 4, (111 + 111 + 11 + 1) / 4 + 1]);
});

test('a VIVT cache is flushed on a switch, and a VIPT one is not', () => {
  const hits = (index: string) => {
    const hierarchy = caches(`4k:index=${index}`);
    for (const asid of [1, 2, 1]) hierarchy.access(64 * asid, 64 * asid, 'load', asid);
    return hierarchy.counters().levels[0].hits;
  };
  expect([hits('vivt'), hits('vipt')]).toEqual([0, 1]);
});

test('one block in two sets is a synonym, and searching on a write removes the other copy', () => {
  const level = (cure: string) => {
    const hierarchy = caches(`8k:index=vipt:synonyms=${cure}`);
    for (const [address, access] of [
      [0, 'load'],
      [4096, 'store'],
      [0, 'load'],
    ])
      hierarchy.access(address, 0, access, 0);
    return hierarchy.counters().levels[0];
  };
  expect(level('report')).toMatchObject({ synonyms: 1, hits: 1 });
  expect(level('search')).toMatchObject({ synonymsRemoved: 1, hits: 0 });
});
