// Grades a student's files on the edition of the kernel that they were written for.

import type { Files } from '../../common/files.ts';
import type { Grade } from '../runner/grade.ts';
import { type Suite, upToStage } from '../runner/suite.ts';
import type { Lab } from '../definition/lab.ts';
import { prepareSuite } from '../definition/suite.ts';
import { gradeFiles } from '../runner/node/sandbox.ts';

export interface Exam {
  /** The tests on the newest edition. Every edition has the same ones. */
  readonly suite: Suite;
  /** `own` is all of the student's files. `timeout` is in seconds, for each test. */
  grade(own: Files, timeout: number): Promise<Grade>;
}

const linesOf = (files: Files): string[] =>
  Object.values(files).flatMap((text) => text.split('\n').map((line) => line.trim()));

/** Those with which the work has the most lines in common, newest first. */
export function likeliestEditions(editions: readonly Lab[], own: Files): Lab[] {
  const lines = linesOf(own);
  const likeness = editions.map((lab) => {
    const known = new Set([lab.starter, lab.solution].flatMap((kernel) => linesOf(lab.ownFilesOf(kernel))));
    return lines.filter((line) => known.has(line)).length;
  });
  return editions.filter((_, index) => likeness[index] === Math.max(...likeness));
}

/** How work for one edition fails on another: it imports or calls something that is not there. */
const mayBeMisplaced = ({ error, tests }: Grade): boolean =>
  [error, ...tests.map(({ message }) => message)].some((text) =>
    /\bit imports\b|is not a |properties of undefined/.test(text ?? ''),
  );

export async function prepareExam(lab: Lab, seed: number, stage?: number): Promise<Exam> {
  const { editions } = lab;
  const suites = new Map<Lab, Promise<Suite>>();
  const suiteOf = async (edition: Lab): Promise<Suite> => {
    if (!suites.has(edition)) suites.set(edition, prepareSuite(edition, seed, 'all'));
    return upToStage(await suites.get(edition)!, stage);
  };

  async function grade(own: Files, timeout: number): Promise<Grade> {
    let best: Grade | undefined;
    for (const edition of likeliestEditions(editions, own)) {
      const result = await gradeFiles(await suiteOf(edition), edition.given, own, timeout);
      if (!best || result.score > best.score) best = result;
      if (!mayBeMisplaced(result)) break;
    }
    return best!;
  }
  return { suite: await suiteOf(lab), grade };
}
