// Finds a submission's row in a gradebook.

import type { Entry, Layout } from '../submission/download/entry.ts';
import { spaced } from '../submission/names.ts';
import type { IdKind, Student } from './roster.ts';

/** An id is looked for only among its own kind: Moodle's participant 101 is not the student with the number 101. */
const ANY: readonly IdKind[] = ['login', 'number', 'email', 'canvas', 'participant'];
const KINDS: Record<Layout, readonly IdKind[]> = {
  canvas: ['canvas'],
  moodle: ['participant'],
  blackboard: ['login'],
  gradescope: ['number', 'email', 'login'],
  class: ANY,
  one: ANY,
};

export interface Match {
  readonly students: readonly Student[];
  /** Why there are none. */
  readonly trouble?: string;
  readonly isByName?: boolean;
}

/** A spreadsheet may have dropped them. */
const withoutZeros = (id: string): string => id.replace(/^0+(?=\d+$)/, '');
const wordsOf = (name: string): string => spaced(name).split(' ').sort().join(' ');

function single(students: readonly Student[], what: string): Match {
  if (students.length === 1) return { students };
  const lines = students.map(({ row }) => row.line).join(' and ');
  return { students: [], trouble: students.length === 0 ? `no row has ${what}` : `lines ${lines} have ${what}` };
}

export function matchOf(entry: Entry, roster: readonly Student[]): Match {
  const { asGiven: name = entry.name, layout, student, email } = entry;
  if (layout === 'moodle') {
    // A group's folder has the group's number, which may also be some participant's.
    const members = roster.filter(({ group }) => group && spaced(group) === spaced(name));
    if (members.length > 0) return { students: members };
    // Only the worksheet has the participants' numbers.
    if (roster[0].ids.participant.length === 0) {
      const wanted = wordsOf(name);
      const namesakes = roster.filter((each) => wordsOf(each.name) === wanted);
      return { ...single(namesakes, `the name ${name}`), isByName: true };
    }
  }
  const ids = [...new Set([student ?? name, email ?? student ?? name])];
  const wanted = ids.map((id) => id.normalize().toLowerCase());
  const having = (isWanted: (id: string) => boolean): Student[] =>
    roster.filter((each) => KINDS[layout].some((kind) => each.ids[kind].some(isWanted)));
  const exact = having((id) => wanted.includes(id));
  const rough = wanted.map(withoutZeros);
  // A folder may be named by the first half of an address.
  const close = (): Student[] => having((id) => rough.includes(withoutZeros(student ? id : id.split('@')[0])));
  return single(exact.length > 0 ? exact : close(), `the id ${ids.join(' or ')}`);
}
