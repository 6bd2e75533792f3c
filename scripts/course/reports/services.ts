// One student's result, as Gradescope and Autolab read it.

import { printable } from '../../host/terminal.ts';
import type { NamedGrade } from '../grading/grade.ts';
import { explanationOf } from './feedback.ts';

/** The name of the problem that the assessment must have on Autolab. */
export const AUTOLAB_PROBLEM = 'Correctness';

export function gradescopeResults({ score, error, ratio, tests }: NamedGrade): string {
  const results = {
    score,
    output: error ? printable(`No test could be run: ${error}`) : '',
    stdout_visibility: 'hidden',
    tests: tests.map((test) => ({
      name: `${test.name}: ${test.title}`,
      score: test.score,
      max_score: test.maxScore,
      output: explanationOf(test),
      visibility: test.private ? 'after_published' : 'visible',
    })),
    leaderboard: ratio === undefined ? undefined : [{ name: 'Cost', value: ratio, order: 'asc' }],
  };
  return `${JSON.stringify(results, null, 2)}\n`;
}

/** Autolab reads the last line of standard output. */
export function autolabLine({ score, ratio }: NamedGrade): string {
  return `${JSON.stringify({ scores: { [AUTOLAB_PROBLEM]: score }, scoreboard: ratio === undefined ? [score] : [score, ratio] })}\n`;
}
