// The reports on a whole class: a table for the terminal, a gradebook, and JUnit XML.

import { columns, printable } from '../../host/terminal.ts';
import type { NamedGrade, TestResult } from '../grading/grade.ts';

function flagsOf({ sameAsReference, sameGroup }: NamedGrade): string[] {
  return [...(sameAsReference ? ['same as the reference'] : []), ...(sameGroup ? [`copy group ${sameGroup}`] : [])];
}

export function classTable(grades: readonly NamedGrade[]): string {
  const isRanked = grades.some(({ rank }) => rank !== undefined);
  const rows = grades.map((grade) => {
    const { name, score, maxScore, error, rank, ratio, tests } = grade;
    const failed = tests.filter(({ passed }) => !passed).map((test) => test.name);
    const outcome =
      error ??
      (failed.length === tests.length ? 'failed every test' : failed.length > 0 ? `failed ${failed.join(', ')}` : []);
    const ranking = isRanked ? [`${rank ?? '-'}`, ratio?.toFixed(4) ?? '-'] : [];
    return [name, `${score}/${maxScore}`, ...ranking, flagsOf(grade).concat(outcome).join('; ').slice(0, 500)];
  });
  return `${columns([['submission', 'score', ...(isRanked ? ['rank', 'cost'] : []), 'notes'], ...rows], isRanked ? 'lrrr' : 'lr')}\n`;
}

/** An apostrophe stops a spreadsheet from taking a name for a formula, or `007` and `mar-1` for a number or a date. */
function textCell(text: string): string {
  const isMisread =
    /^[\s=+\-@\d.(]|^(true|false)$|^(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[\s/-]*\d+$/i.test(text);
  return `"${isMisread ? "'" : ''}${printable(text).replaceAll('"', '""')}"`;
}

/** With a byte-order mark, without which Excel misreads names that are not ASCII. */
export function gradebook(grades: readonly NamedGrade[]): string {
  const header = ['name', 'score', 'max score', ...grades[0].tests.map(({ name }) => name), 'rank', 'flags', 'error'];
  const rows = grades.map((grade) => {
    const { name, score, maxScore, tests, rank = '', error = '' } = grade;
    return [name, score, maxScore, ...tests.map((test) => test.score), rank, flagsOf(grade).join('; '), error];
  });
  const line = (cells: (string | number)[]): string =>
    `${cells.map((cell) => (typeof cell === 'number' || cell === '' ? cell : textCell(cell))).join(',')}\r\n`;
  return `\ufeff${[header, ...rows].map(line).join('')}`;
}

const escaped = (text: string): string =>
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
