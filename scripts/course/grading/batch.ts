// Grades many submissions side by side, then compares them with each other.

import { UserError } from '../../host/user-error.ts';
import { digestOf, type Files, pick } from '../files.ts';
import type { Lab } from '../lab/lab.ts';
import type { Suite } from '../lab/suite.ts';
import { readSubmission } from '../submission/read.ts';
import type { Entry } from '../submission/roster.ts';
import type { Exam } from './exam.ts';
import { type Grade, type NamedGrade, refused } from './grade.ts';
import type { Journal } from './journal.ts';

export interface BatchOptions {
  readonly jobs: number;
  readonly timeout: number;
  readonly journal?: Journal;
  readonly onGraded?: (grade: NamedGrade, wasResumed: boolean) => void;
}

/** An unfinished starter is the same for everybody, and no sign of copying. */
const isUntouched = ({ tests }: Grade): boolean =>
  tests.every(({ message }) => message?.includes('is not written yet'));

function compare(grades: readonly NamedGrade[], { solutionFingerprint }: Suite): NamedGrade[] {
  const counts = new Map<string | undefined, number>();
  for (const { fingerprint } of grades) if (fingerprint) counts.set(fingerprint, 1 + (counts.get(fingerprint) ?? 0));
  const groups = [...counts].filter(([, count]) => count > 1).map(([fingerprint]) => fingerprint);
  const ratios = grades.flatMap(({ ratio }) => ratio ?? []).sort((a, b) => a - b);
  return grades.map(({ fingerprint, tests, ...grade }) => ({
    ...grade,
    rank: grade.ratio === undefined ? undefined : 1 + ratios.indexOf(grade.ratio),
    sameAsReference: fingerprint !== undefined && fingerprint === solutionFingerprint,
    sameGroup: groups.indexOf(fingerprint) + 1 || undefined,
    tests,
  }));
}

export async function gradeAll(
  lab: Lab,
  exam: Exam,
  entries: readonly Entry[],
  options: BatchOptions,
): Promise<NamedGrade[]> {
  const { jobs, timeout, journal, onGraded } = options;
  const { suite } = exam;
  const starterDigest = digestOf(pick(lab.starter, lab.editable));

  async function gradeOne({ path, refusal }: Entry): Promise<[grade: Grade, wasResumed: boolean]> {
    let own: Files;
    try {
      if (refusal) throw new UserError(refusal);
      const [newest, ...earlier] = lab.editions;
      own = await readSubmission(newest, path).catch((error) =>
        readSubmission(earlier[0] ?? newest, path).catch(() => Promise.reject(error)),
      );
    } catch (error) {
      return [refused(suite, error instanceof UserError ? error.message : `it cannot be read: ${error}`), false];
    }
    const digest = digestOf(own);
    const earlier = journal?.gradeOf(digest);
    if (earlier) return [earlier, true];
    let grade = await exam.grade(own, timeout);
    if (digest === starterDigest || isUntouched(grade)) grade = { ...grade, fingerprint: undefined };
    journal?.add(digest, grade);
    return [grade, false];
  }

  const grades: NamedGrade[] = [];
  const waiting = entries.entries();
  async function takeTurns(): Promise<void> {
    for (const [index, entry] of waiting) {
      const [grade, wasResumed] = await gradeOne(entry);
      grades[index] = { name: entry.name, ...grade };
      onGraded?.(grades[index], wasResumed);
    }
  }
  await Promise.all(Array.from({ length: jobs }, takeTurns));
  return compare(grades, suite);
}
