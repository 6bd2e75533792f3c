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

const nameOf = ({ path, change }) => `${basename(path)}: ${change}`;

/** What is left of a mutant's name without its file and the names in its code. */
const shapeOf = (name: string) =>
  name.replace(/^\S+ /, '').replace(/`.*?`/g, (code) => code.replace(/[A-Za-z_$][\w$]*/g, '_').replaceAll(' ', ''));

/** The survivors that the list does not excuse. An entry whose code has been reworded excuses one of the same shape. */
export function newSurvivors(survivors: string[], mutants: string[], listed: string[]) {
  const unused = [...listed];
  const excuse = (isMatch) => {
    const index = unused.findIndex(isMatch);
    return index >= 0 && unused.splice(index, 1);
  };
  return survivors
    .filter((name) => !excuse((entry) => entry === name))
    .filter((name) => !excuse((entry) => !mutants.includes(entry) && shapeOf(entry) === shapeOf(name)));
}

/** Empty bodies earn at most a fifth, and no mutant survives that is not listed. */
export async function expectStrength(lab: Lab, answer, harmless: Harmless) {
  const suite = await prepareSuite(lab, DEFAULT_GRADING_SEED, 'all');
  const empty = await gradeFiles(suite, lab.given, withEmptyBodies(answer, lab.starter), 300);
  expect(empty.error).toBeUndefined();
  expect(empty.score).toBeLessThanOrEqual(empty.maxScore / 5);

  const mutants = mutantsOf(answer, lab.starter);
  const survivors = await survivorsOf(mutants, { ...lab.given, ...answer }, suite, { jobs: availableParallelism() });
  expect(newSurvivors(survivors.map(nameOf), mutants.map(nameOf), Object.values(harmless).flat())).toEqual([]);
}
