// `--match NAME=ID`: the instructor's word on whose a submission is.

import { UserError } from '../../../common/user-error.ts';
import type { Entry } from '../submission/download/entry.ts';
import type { Student } from './roster.ts';

/** Ids come first, because they still mean the same student in the next export. */
const labelsOf = ({ ids, identifier, name, row }: Student): string[] =>
  [identifier, ...Object.values(ids).flat(), name, `line ${row.line}`].filter(Boolean);

function rowsCalled(label: string, students: readonly Student[]): Student[] {
  const key = (text: string): string => text.normalize('NFKC').trim().toLowerCase();
  return students.filter((student) => labelsOf(student).map(key).includes(key(label)));
}

/** What `--match` takes for this student and for no other. */
export const labelOf = (student: Student, students: readonly Student[]): string =>
  labelsOf(student).find((label) => rowsCalled(label, students).length === 1)!;

/** The students of each submission that has an answer. `NAME=` gives it none. */
export function readAnswers(
  answers: readonly string[],
  entries: readonly Entry[],
  students: readonly Student[],
): Map<Entry, Student[]> {
  const answered = new Map<Entry, Student[]>();
  for (const answer of answers) {
    const entry = entries
      .filter(({ name }) => answer.startsWith(`${name}=`))
      .sort((a, b) => b.name.length - a.name.length)[0];
    if (!entry) throw new UserError(`--match ${answer}: it must start with the name of a submission and "="`);
    const label = answer.slice(entry.name.length + 1);
    const rows = label ? rowsCalled(label, students) : [];
    if (label && rows.length !== 1) {
      const others = rows.map((row) => `"${labelOf(row, students)}"`).join(' or ');
      const trouble =
        rows.length === 0 ? 'no row has that id or name' : `several rows have that id or name; give ${others}`;
      throw new UserError(`--match ${answer}: ${trouble}`);
    }
    answered.set(entry, [...new Set([...(answered.get(entry) ?? []), ...rows])]);
  }
  return answered;
}
