// `grade --csv`: every test's points, for a spreadsheet.

import { asExcelCsv } from '../../../common/node/csv.ts';
import type { Result } from '../batch.ts';
import { flagsOf } from './instructor.ts';

export function marksCsv(results: readonly Result[]): string {
  const hasIds = results.some(({ student }) => student !== undefined);
  const tests = results[0].tests.map(({ name }) => name);
  const header = [
    'name',
    'score',
    'max score',
    ...tests,
    'rank',
    'flags',
    'error',
    ...(hasIds ? ['student', 'late'] : []),
  ];
  const rows = results.map((result) => {
    const { name, score, maxScore, rank, error, unmarked, student, late } = result;
    const [mark, ...points] = [score, ...result.tests.map((test) => test.score)].map((each) => (unmarked ? '' : each));
    return [
      name,
      mark,
      maxScore,
      ...points,
      rank,
      flagsOf(result).join('; '),
      error,
      ...(hasIds ? [student, late && 'late'] : []),
    ];
  });
  return asExcelCsv([header, ...rows]);
}
