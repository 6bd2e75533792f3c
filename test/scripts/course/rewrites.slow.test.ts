// A right answer earns its marks however it is written.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomStream } from '../../../machine/random.ts';
import { openLab } from '../../../scripts/course/definition/lab.ts';
import { DEFAULT_GRADING_SEED, prepareSuite } from '../../../scripts/course/definition/suite.ts';
import { gradeFiles } from '../../../scripts/course/runner/node/sandbox.ts';
import { ownFilesBy } from '../../../scripts/course/runner/own-files.ts';
import { problemsInWork } from '../../../scripts/course/student/type-check.ts';
import { GUIDED_LABS } from './attempts.ts';
import { secondAnswer } from './build-vm/answers.ts';
import { otherDesign } from './other-designs.ts';
import { REWRITES } from './rewrites.ts';

const NAMES = Object.keys(REWRITES);

async function rewritten(files, leftOut: string[], seed: number) {
  const pick = randomStream(seed, 'kernel');
  const result = { ...files };
  for (const path of Object.keys(files)) {
    for (const name of NAMES) if (!leftOut.includes(name)) result[path] = await REWRITES[name](result[path], pick);
  }
  return result;
}

test.each([...GUIDED_LABS, 'build-vm'].map((name, index) => [name, index]))(
  'right answers to %s keep full marks when they are rewritten',
  async (name, seed) => {
    const lab = await openLab(name);
    const suite = await prepareSuite(lab, DEFAULT_GRADING_SEED, 'all');
    const answers = name === 'build-vm' ? [secondAnswer(lab)] : [lab.ownFilesOf(lab.solution), otherDesign(lab)];
    const problemsIn = (files) => problemsInWork(lab.given, files).map(({ file, message }) => [file, message]);
    for (const [index, answer] of answers.entries()) {
      const property = fc.asyncProperty(fc.subarray(NAMES, { maxLength: 4 }), fc.nat(), async (leftOut, choices) => {
        const files = await rewritten(answer, leftOut, choices);
        expect(files).not.toEqual(answer);
        expect(problemsIn(files)).toEqual(problemsIn(answer));
        const own = ownFilesBy(lab, (path) => files[path]);
        const { score, maxScore, error, tests } = await gradeFiles(suite, lab.given, own);
        expect([error, tests.filter(({ passed }) => !passed), score]).toEqual([undefined, [], maxScore]);
      });
      await fc.assert(property, { seed: 2 * seed + index, numRuns: 1, endOnFailure: true });
    }
  },
  600_000,
);
