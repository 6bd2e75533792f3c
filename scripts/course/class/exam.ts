// Grades a student's files on the edition of the kernel that they were written for.

import { UserError } from '../../common/user-error.ts';
import type { Lab } from '../definition/lab.ts';
import { prepareSuite } from '../definition/suite.ts';
import type { Grade } from '../runner/grade.ts';
import { gradeFiles } from '../runner/node/sandbox.ts';
import { type Suite, upToStage } from '../runner/suite.ts';
import { Undecided, type Work } from './submission/answers/answer.ts';

export interface Exam {
  /** The tests on the lab's own edition. Every edition has the same ones. */
  readonly suite: Suite;
  /** Work that fits several editions gets its best grade. `onSent` is called when a sandbox has the work. */
  grade(works: readonly Work[], timeout?: number, onSent?: () => void): Promise<Grade & { readonly edition?: string }>;
}

export async function prepareExam(lab: Lab, seed: number, stage?: number): Promise<Exam> {
  const suiteOf = async (edition: Lab): Promise<Suite> => upToStage(await prepareSuite(edition, seed, 'all'), stage);
  const suite = await suiteOf(lab);
  const suites = new Map([[lab, Promise.resolve(suite)]]);

  /** An instructor's lab may not work on the edition that one student names. That must not stop the class. */
  const otherSuite = (edition: Lab): Promise<Suite> =>
    suiteOf(edition).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      throw new Undecided(`it cannot be graded on edition ${edition.edition.name}: ${error.message}`);
    });

  const grade: Exam['grade'] = async (works, timeout, onSent) => {
    let best: Awaited<ReturnType<Exam['grade']>> | undefined;
    for (const { lab: edition, own } of works) {
      if (!suites.has(edition)) suites.set(edition, otherSuite(edition));
      const result = await gradeFiles(await suites.get(edition)!, edition.given, own, timeout, { onSent });
      if (!best || result.score > best.score) best = { edition: edition.edition.name, ...result };
      if (best.score === best.maxScore) break;
    }
    return best!;
  };
  return { suite, grade };
}
