// The reports on a whole class as text: a table for the terminal, and JUnit XML.

import { columns, printable } from '../../../common/text.ts';
import type { NamedGrade, TestResult } from '../../runner/grade.ts';
import type { Result } from '../batch.ts';

const MOST_NAMED = 3;

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

export function flagsOf({ sameAsReference, sameGroup, similar = [] }: Result): string[] {
  // Where both have the same, the flag below has said it.
  const close = similar.filter(({ reference, share }) => (reference ? !sameAsReference : !sameGroup || share < 1));
  return [
    ...(sameAsReference ? ['same as the reference'] : []),
    ...(sameGroup ? [`copy group ${sameGroup}`] : []),
    ...close
      .slice(0, MOST_NAMED)
      .map(({ name, reference, share }) => `${percent(share)} like ${reference ? 'the reference' : name}`),
  ];
}

export function classTable(grades: readonly Result[]): string {
  const isRanked = grades.some(({ rank }) => rank !== undefined);
  const rows = grades.map((grade) => {
    const { name, score, maxScore, error, rank, ratio, tests } = grade;
    const failed = tests.filter(({ passed }) => !passed).map((test) => test.name);
    const outcome =
      error ??
      (failed.length === tests.length ? 'failed every test' : failed.length > 0 ? `failed ${failed.join(', ')}` : []);
    const ranking = isRanked ? [`${rank ?? '-'}`, ratio?.toFixed(4) ?? '-'] : [];
    return [
      name,
      grade.unmarked ? '-' : `${score}/${maxScore}`,
      ...ranking,
      (grade.late ? ['late'] : []).concat(flagsOf(grade), outcome).join('; ').slice(0, 500),
    ];
  });
  return `${columns([['submission', 'score', ...(isRanked ? ['rank', 'cost'] : []), 'notes'], ...rows], isRanked ? 'lrrr' : 'lr')}\n`;
}

/** For XML and HTML alike. */
export const escaped = (text: string): string =>
  printable(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);

export function junitXml(lab: string, grades: readonly NamedGrade[]): string {
  const testCase = ({ name, error }: NamedGrade, test: TestResult): string => {
    const opening = `    <testcase classname="${escaped(name)}" name="${escaped(test.name)}"`;
    if (test.passed) return `${opening}/>\n`;
    const [tag, text] = error ? ['error', error] : ['failure', test.message ?? ''];
    const attributes = `type="${test.failure ?? 'refused'}" message="${escaped(text.split('\n')[0])}"`;
    return `${opening}>\n      <${tag} ${attributes}>${escaped(text)}</${tag}>\n    </testcase>\n`;
  };
  const suites = grades.map((grade) => {
    const { name, error, tests } = grade;
    const failed = tests.filter(({ passed }) => !passed).length;
    const counts = `tests="${tests.length}" failures="${error ? 0 : failed}" errors="${error ? failed : 0}"`;
    return `  <testsuite name="${escaped(name)}" ${counts}>\n${tests.map((test) => testCase(grade, test)).join('')}  </testsuite>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="${escaped(lab)}">\n${suites.join('')}</testsuites>\n`;
}
