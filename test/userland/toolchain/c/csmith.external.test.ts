import { expect, test } from 'vitest';
import { compareWithGcc } from './csmith.ts';
import { scratchFolder } from '../../../support/command.ts';

// PAGELAB_CSMITH=500 makes this a long run.
const wanted = Number(process.env.PAGELAB_CSMITH ?? 12);

test.each([false, true])(
  `${wanted} programs from csmith give gcc's checksum (floats: %s)`,
  { timeout: 0 },
  (floats) => {
    const scratch = scratchFolder();
    for (let seed = 1, compared = 0; compared < wanted; seed++) {
      const verdict = compareWithGcc(seed, floats, scratch);
      if (verdict === 'endless') continue;
      expect(verdict).toBe('same');
      compared++;
    }
  },
);
