// `grade --csv`: every test's points, for a spreadsheet.

import { stringify } from 'csv-stringify/sync';
import { printable } from '../../../common/text.ts';
import type { Result } from '../batch.ts';
import { flagsOf } from './instructor.ts';

/** An apostrophe stops a spreadsheet from taking a name for a formula, or `007` and `mar-1` for a number or a date. */
function textCell(text: string): string {
  const isMisread =
    /^[\s=+\-@\d.(]|^(true|false)$|^(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[\s/-]*\d+$/i.test(text);
  return `${isMisread ? "'" : ''}${printable(text)}`;
}

/** With a byte-order mark, without which Excel misreads names that are not ASCII. */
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
  const form = { bom: true, record_delimiter: 'windows', quoted_string: true, quoted_empty: false };
  return stringify([header, ...rows], { ...form, cast: { string: textCell } });
}
