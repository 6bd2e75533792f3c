// One student's result, as Gradescope and Autolab read it.

import { printable } from '../../../common/text.ts';
import type { Passage } from '../copies/passages.ts';
import type { Result } from '../batch.ts';
import { explanationOf } from './feedback.ts';
import { flagsOf } from './instructor.ts';
import { letterFor, warningLines } from './notes.ts';

/** The name of the problem that the assessment must have on Autolab. */
export const AUTOLAB_PROBLEM = 'Correctness';

/** Gradescope shows a hidden test to staff, and never to students. */
function copyFlag(result: Result, passages: readonly Passage[]): object[] {
  const flags = flagsOf(result);
  if (flags.length === 0) return [];
  const places = passages.map((sides) =>
    sides
      .map(({ path, firstLine, lines }) => `${path}:${firstLine}-${firstLine + lines.length - 1}`)
      .join(" is like the reference's "),
  );
  return [
    {
      name: 'Copy check (staff only)',
      status: 'failed',
      output: printable([...flags, ...places].join('\n')),
      visibility: 'hidden',
    },
  ];
}

/** `passages` are those that it has in common with the reference. */
export function gradescopeResults(result: Result, passages: readonly Passage[] = []): string {
  const { score, error, ratio, tests } = result;
  const results = {
    score,
    output: printable([...(error ? [`No test could be run: ${error}`] : []), ...warningLines(result)].join('\n')),
    output_format: 'text',
    test_output_format: 'text',
    test_name_format: 'text',
    stdout_visibility: 'hidden',
    tests: [
      ...tests.map((test) => ({
        name: `${test.name}: ${test.title}`,
        score: test.score,
        max_score: test.maxScore,
        output: explanationOf(test),
        visibility: test.private ? 'after_published' : 'visible',
      })),
      ...copyFlag(result, passages),
    ],
    leaderboard: ratio === undefined ? undefined : [{ name: 'Cost', value: ratio, order: 'asc' }],
  };
  return `${JSON.stringify(results, null, 2)}\n`;
}

/** Autolab shows all of it at every attempt. */
export function autolabFeedback(result: Result, showPrivate: boolean): string {
  const hidden = showPrivate ? [] : result.tests.filter((test) => test.private);
  if (hidden.length === 0) return letterFor(result);
  const points = hidden.reduce((sum, { maxScore }) => sum + maxScore, 0);
  const note = `Private tests are not shown. They are worth ${Number(points.toFixed(6))} points, and count in the score.`;
  return `${letterFor({ ...result, tests: result.tests.filter((test) => !test.private) })}${note}\n`;
}

/** Autolab would take a missing cost for 0, the best. */
const NO_COST = 999;

/** Autolab reads the last line of standard output. */
export function autolabLine({ score, ratio = NO_COST }: Result, isRanked: boolean): string {
  const scoreboard = isRanked ? [score, ratio] : [score];
  return `${JSON.stringify({ scores: { [AUTOLAB_PROBLEM]: score }, scoreboard })}\n`;
}
