// Holds a lab's tests to the mutants of a right answer.

import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import { expect } from 'vitest';
import type { Lab } from '../../../scripts/course/definition/lab.ts';
import { DEFAULT_GRADING_SEED, prepareSuite } from '../../../scripts/course/definition/suite.ts';
import { gradeFiles } from '../../../scripts/course/runner/node/sandbox.ts';
import { mutantsOf, withEmptyBodies } from '../../../scripts/course/author/mutants.ts';
import { survivorsOf } from '../../../scripts/course/author/survivors.ts';

export const MOST_SURVIVING = 0.12;

/** Under each reason why they do no harm, the mutants that earn full marks, as "FILE: CHANGE". */
export type Harmless = Record<string, string[]>;

export const countOf = (harmless: Harmless) => Object.values(harmless).flat().length;

/** Empty bodies earn at most a fifth, and the mutants that survive are just those listed. */
export async function expectStrength(lab: Lab, answer, harmless: Harmless) {
  const suite = await prepareSuite(lab, DEFAULT_GRADING_SEED, 'all');
  const empty = await gradeFiles(suite, lab.given, withEmptyBodies(answer, lab.starter), 300);
  expect(empty.error).toBeUndefined();
  expect(empty.score).toBeLessThanOrEqual(empty.maxScore / 5);

  const mutants = mutantsOf(answer, lab.starter);
  const survivors = await survivorsOf(mutants, { ...lab.given, ...answer }, suite, { jobs: availableParallelism() });
  const names = survivors.map(({ path, change }) => `${basename(path)}: ${change}`);
  expect(names.sort()).toEqual(Object.values(harmless).flat().sort());
}
