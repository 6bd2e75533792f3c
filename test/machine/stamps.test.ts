import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortByStamp } from '../../machine/stamps.ts';

test('keys, few or many, are sorted by falling stamps, and those beyond the count stay', () => {
  const stampLists = fc.uniqueArray(fc.integer({ min: 1, max: 66_000 }), { maxLength: 300, size: 'max' });
  const sorts = (stamps) => {
    const keys = Int32Array.from([...stamps.keys(), -7]);
    sortByStamp(keys, stamps.length, Int32Array.from(stamps));
    expect([...keys]).toEqual([...[...stamps.keys()].sort((a, b) => stamps[b] - stamps[a]), -7]);
  };
  fc.assert(fc.property(stampLists, sorts), { seed: 1, numRuns: 20 });
});
