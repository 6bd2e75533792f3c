import { expect, test } from 'vitest';
import { assemble } from '../../../../userland/toolchain/assembler/assemble.ts';
import { link } from '../../../../userland/toolchain/linker/link.ts';
import { SourceError } from '../../../../userland/toolchain/source.ts';
import { seeded } from '../../../support/seeded.ts';
import { workloadSource } from '../../../support/workload.ts';

const ODD = [
  '.space 1<<40',
  '.rept 1e9',
  '.macro m\n m\n.endm\n m',
  '.balign -1',
  '.equ a, a',
  '%hi(',
  '"',
  '1/0',
  '-',
  '\0',
  '.endr',
];

test('damaged assembly gives a clear error or a program, never a crash', () => {
  const { below, pick } = seeded(1);
  const words = workloadSource(1, 4).split(/(?<=\W)/);
  for (let trial = 0; trial < 300; trial++) {
    const text = words.toSpliced(below(words.length), below(3), trial % 2 ? pick(words) : `\n${pick(ODD)}\n`).join('');
    try {
      expect(link([assemble({ name: 'a.s', text })]).length).toBeGreaterThan(0);
    } catch (error) {
      expect(error, `trial ${trial}: ${error.stack}`).toBeInstanceOf(SourceError);
    }
  }
});
