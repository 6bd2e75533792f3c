// What a student is told. Of a private test that is only the kind of failure, as a kernel can put anything in a message.

import { join } from 'node:path';
import { columns, printable } from '../../host/terminal.ts';
import type { NamedGrade, TestResult } from '../grading/grade.ts';
import type { Failure } from '../sandbox/protocol.ts';

const KINDS: Record<Failure['kind'], string> = {
  crash: 'the kernel crashed',
  audit: 'the auditor found a broken rule',
  deadlock: 'the processes deadlocked',
  limit: 'the run did not end',
  backstop: 'the kernel ran out of real time or memory',
  output: 'the output was wrong',
  counter: "the machine's counters were outside the limits",
  probe: 'a part of the kernel broke its contract',
};

function quoted(word: string): string {
  if (/^[\w./:=,+-]+$/.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Empty for a pass. `folder` is the way to the student's folder. */
export function explanationOf(test: TestResult, folder: string = '.'): string {
  if (!test.failure) return '';
  if (test.private) return KINDS[test.failure];
  if (!test.debug) return printable(test.message!);
  const words = test.debug.map((word) =>
    /^tests\/.*\.elf$/.test(word) ? join(folder, word).replaceAll('\\', '/') : word,
  );
  const command = ['pagelab', 'debug', '--kernel', folder, ...words].map(quoted).join(' ');
  return printable(`${test.message}\nTo debug it${folder === '.' ? ", in the lab's folder" : ''}:\n  ${command}`);
}

export const indented = (text: string, by: string): string => text.replace(/^(?=.)/gm, by);

export function feedbackFor({ score, maxScore, error, ratio, tests }: NamedGrade, folder: string = '.'): string {
  const lines: string[] = [];
  if (error) lines.push('No test could be run:', indented(printable(error), '  '));
  const rows = tests.map((test) => [
    test.passed ? 'pass' : 'FAIL',
    `${test.score}/${test.maxScore}`,
    test.name,
    test.title,
  ]);
  for (const [index, row] of error || rows.length === 0 ? [] : columns(rows, 'lr').split('\n').entries()) {
    lines.push(row);
    if (!tests[index].passed) lines.push(indented(explanationOf(tests[index], folder), '      '), '');
  }
  if (lines.at(-1) !== '') lines.push('');
  if (ratio !== undefined) lines.push(`Cost beside the baseline: ${ratio} (lower is better)`);
  return `${[...lines, `Score: ${score}/${maxScore}`].join('\n')}\n`;
}
