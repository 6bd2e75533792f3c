// What there is to say of the files themselves: what was found, what was ignored, and what needs a person.

import { printable } from '../../../common/text.ts';
import { commandLine } from '../../../common/node/shell-words.ts';
import { listOf } from '../../runner/ignored.ts';
import type { Result } from '../batch.ts';
import { LAYOUTS } from '../submission/download/entry.ts';
import type { Listing } from '../submission/download/list.ts';
import { feedbackFor } from './feedback.ts';

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const warningLines = ({ warnings = [] }: Result): string[] => warnings.map((warning) => `Warning: ${warning}`);

/** All that a student is told. */
export const letterFor = (result: Result): string =>
  warningLines(result)
    .map((line) => `${printable(line)}\n`)
    .join('') +
  (result.warnings ? '\n' : '') +
  feedbackFor(result);

export function layoutNotes({ downloads }: Listing): string[] {
  const singles = downloads.filter(({ layout }) => layout === 'one').map(({ path }) => path);
  const classes = downloads.filter(({ layout }) => layout !== 'one');
  return [
    ...classes.map(
      ({ path, layout, entries }) => `${path}: ${LAYOUTS[layout]}, ${counted(entries.length, 'student')}.`,
    ),
    ...(singles.length > 0 ? [`${listOf(singles)}: ${LAYOUTS.one}${singles.length > 1 ? ' each' : ''}.`] : []),
  ];
}

export const section = (heading: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? [heading, ...lines.map((line) => `  ${line.replaceAll('\n', ' ')}`)] : [];

export const nobodysIn = ({ downloads }: Listing): string[] =>
  downloads.flatMap(({ path, nobodys }) => nobodys.map((name) => (downloads.length > 1 ? `${path}/${name}` : name)));

export const warningNotes = (results: readonly Result[]): string[] =>
  section(
    'Warnings:',
    results.flatMap(({ name, warnings = [] }) => warnings.map((warning) => `${name}: ${warning}`)),
  );

export function openQuestions(listing: Listing, results: readonly Result[]): string[] {
  const unmarked = results.filter((result) => result.unmarked);
  const questions = unmarked.flatMap(({ name, error, choices = [] }) => [
    `${name}: ${error}`,
    ...choices.map((path) => `  ${commandLine(['--choose', `${name}/${path}`])}`),
  ]);
  return [
    ...section('These files belong to no student, and were not graded:', nobodysIn(listing)),
    ...section('These submissions get no mark until you decide:', questions),
    ...section(
      'These submissions lost points at a backstop. Read them, or grade them again with a larger --timeout:',
      results.flatMap(({ name, tests }) => {
        const stopped = tests.find(({ failure }) => failure === 'backstop');
        return stopped ? `${name}, in ${stopped.name}: ${stopped.message}` : [];
      }),
    ),
  ];
}
