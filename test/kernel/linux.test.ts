import { expect, test } from 'vitest';
import { built, printedOnLinux, programsIn, withoutAddressesAndTimes } from '../support/linux.ts';
import { runChecked } from '../support/programs.ts';

/** These run only in linux.external.test.ts. */
const SLOW = /pread-race|split-write/;

test.each([...programsIn('linux'), ...programsIn('textbook')].filter((path) => !SLOW.test(path)))(
  '%s prints what it prints on Linux',
  async (path) => {
    const { stdout, status } = await runChecked(built(path));
    expect([withoutAddressesAndTimes(stdout), status]).toEqual([printedOnLinux(path), 0]);
  },
);
