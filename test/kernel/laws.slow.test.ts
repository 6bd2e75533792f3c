// PAGELAB_SOAK=FIRST:COUNT chooses the seeds.

import { describe, test } from 'vitest';
import { LAWS } from './laws.ts';

const [first, count] = (process.env.PAGELAB_SOAK ?? '10:100').split(':').map(Number);
const seeds = Array.from({ length: count }, (_, index) => first + index);

describe.each(Object.keys(LAWS))('%s', (law) => {
  test.each(seeds)('seed %i', (seed) => LAWS[law](seed));
});
