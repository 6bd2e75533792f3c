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
    output_format: 'text',
    test_output_format: 'text',
    test_name_format: 'text',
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

/** Autolab would take a missing cost for 0, the best. */
const NO_COST = 999;

/** Autolab reads the last line of standard output. */
export function autolabLine({ score, ratio = NO_COST }: NamedGrade, isRanked: boolean): string {
  const scoreboard = isRanked ? [score, ratio] : [score];
  return `${JSON.stringify({ scores: { [AUTOLAB_PROBLEM]: score }, scoreboard })}\n`;
}
