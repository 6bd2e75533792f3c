import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pageRange } from '../../../kernel/vm/layout.ts';
import { makeRegion } from '../../../kernel/vm/region.ts';
import { RegionList } from '../../../kernel/vm/region-list.ts';

const PAGES = 40;
const change = fc.record({
  start: fc.nat(PAGES - 1),
  length: fc.integer({ min: 1, max: 12 }),
  protection: fc.constantFrom(undefined, 1, 3),
});

test('regions split and merge into the fewest that describe each page, and gaps are found from the top', () => {
  const property = fc.property(fc.array(change, { maxLength: 20 }), fc.integer({ min: 1, max: 8 }), (changes, size) => {
    const list = new RegionList();
    const model = Array(PAGES).fill(undefined);
    for (const { start, length, protection } of changes) {
      const range = pageRange(start, Math.min(PAGES, start + length));
      list.remove(range);
      if (protection) list.insert(makeRegion(range, { name: 'mapping', protection }));
      model.fill(protection, range.start, range.end);
    }
    expect(model.map((_, page) => list.at(page)?.protection)).toEqual(model);
    expect(list.all).toHaveLength(
      model.filter((protection, page) => protection && protection !== model[page - 1]).length,
    );
    const highestGap = model.findLastIndex(
      (_, page) => page + size <= PAGES && model.slice(page, page + size).every((each) => !each),
    );
    expect(list.findGap(size, pageRange(0, PAGES)) ?? -1).toBe(highestGap);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
