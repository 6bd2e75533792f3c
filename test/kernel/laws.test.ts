import { expect, test } from 'vitest';
import { run } from '../../scripts/library.ts';
import { LAWS } from './laws.ts';

test.each(Object.keys(LAWS))('%s', async (law) => {
  for (const seed of [1, 2]) await LAWS[law](seed);
});

test.each(['lfu', 'mru', 'mfu', 'min'])('under %s, neither process of `shared` starves the other', async (policy) => {
  const { stdout } = await run({ programs: [{ name: 'shared' }], frames: 9, policy, maxInstructions: 5e6 });
  expect(stdout).toBe('consumed 40000 items: sum 799980000\n');
});

test('a second-chance list with all its pages inactive has the major faults of LRU on `zipf`', async () => {
  for (const policy of ['lru', 'second-chance-list:inactive=100']) {
    const { stats } = await run({ programs: [{ name: 'zipf', args: ['1000'] }], frames: 24, pageout: false, policy });
    expect(stats.faults.major).toBe(383);
  }
});
