// Finds a submission's rows in a gradebook. All that is known of the submission must agree with one row or one group.

import { listOf } from '../../runner/ignored.ts';
import { MOST_DIGITS_OF_A_GROUP } from '../submission/download/canvas.ts';
import { type Entry, groupsOf } from '../submission/download/entry.ts';
import { spaced } from '../submission/names.ts';
import { cleanedByCanvas, cleanedByMoodle, mayBeOnePerson, wordsOf } from './names.ts';
import type { IdKind, Roster, Student } from './roster.ts';

export interface Match {
  /** Those who get the mark. There are none if there is a doubt. */
  readonly students: readonly Student[];
  readonly doubt?: string;
  /** What the instructor may choose from. Each is one student or one group. */
  readonly candidates?: readonly (readonly Student[])[];
  /** What the instructor should know of how the students were found. */
  readonly note?: string;
}

const BY_NAME = "Students were matched by name, because only Moodle's grading worksheet has the download's ids.";
const BY_ONE_MEMBER =
  "Canvas names only one member of a group. To mark a whole group, give --match 'NAME=ID' for each member.";

const linesOf = (students: readonly Student[]): string =>
  `line${students.length > 1 ? 's' : ''} ${listOf(students.map(({ row }) => `${row.line}`))}`;

function inDoubt(doubt: string, students: readonly Student[]): Match {
  return { students: [], doubt, candidates: [...new Set(students)].map((student) => [student]) };
}

function single(students: readonly Student[], what: string): Match {
  if (students.length === 1) return { students };
  return inDoubt(students.length === 0 ? `no row has ${what}` : `${linesOf(students)} have ${what}`, students);
}

const otherName = (student: Student, name: string, namesakes: readonly Student[]): Match =>
  inDoubt(`${linesOf([student])} has its id, but not the name "${name}"`, [...namesakes, student]);

/** A folder's name and number are those of a participant or of a group. The two are numbered separately. */
function matchMoodle({ name, asGiven = name, student: id }: Entry, { students }: Roster): Match {
  const [words, cleaned] = [wordsOf(asGiven), cleanedByMoodle(asGiven)];
  const namesakes = students.filter((each) => words && each.words === words);
  const numbered = students.filter(({ ids }) => ids.participant.includes(id!));
  const hasNumbers = students.some(({ ids }) => ids.participant.length > 0);
  // Blind marking has the word "Participant" for a name. Some sites add an id, and Moodle 3 adds the group's name.
  const isNamed = ({ name, identifier, ids, groups }: Student): boolean =>
    cleanedByCanvas(identifier) === cleanedByCanvas(asGiven + id) ||
    ['', ...ids.login, ...ids.number, ...groups].some((more) => wordsOf(`${name} ${more}`) === words);
  const people = hasNumbers ? numbered.filter(isNamed) : namesakes;

  const groupOf = ({ groups }: Student): string => groups.find((group) => cleanedByMoodle(group) === cleaned) ?? '';
  // Two groups may have one name. Then the status may show that only one of them has handed in.
  const groups = groupsOf(students.filter(groupOf), (each) => `${each.hasNoSubmission} ${groupOf(each)}`);
  const isGroupOfOne = (person: Student): boolean => groups.some((group) => group.length === 1 && group[0] === person);
  const candidates = [...groups, ...people.filter((person) => !isGroupOfOne(person)).map((person) => [person])];

  if (candidates.length === 1) {
    const [found] = candidates;
    if (!found[0].hasNoSubmission) return { students: found, note: hasNumbers || groups[0] ? undefined : BY_NAME };
    return { students: [], doubt: `the worksheet says "No submission" in ${linesOf(found)}`, candidates };
  }
  if (candidates.length > 1) {
    return { students: [], doubt: `the name "${asGiven}" fits ${candidates.map(linesOf).join(', and ')}`, candidates };
  }
  if (numbered.length > 0) return otherName(numbered[0], asGiven, namesakes);
  return inDoubt(`no row or group has the name "${asGiven}"${hasNumbers ? ` and the number ${id}` : ''}`, namesakes);
}

/** The name before the id is the student's, or else that of the student's group, which the gradebook does not show. */
function matchCanvas({ name, asGiven = name, student, readings }: Entry, { students }: Roster): Match {
  const shortest = Math.min(...students.flatMap(({ ids }) => ids.canvas.map((id) => id.length)));
  const all = (readings ?? [{ prefix: asGiven, id: student! }]).map(({ prefix, id }) => {
    const cleaned = cleanedByCanvas(prefix);
    const rows = students.filter(({ ids }) => ids.canvas.includes(id.toLowerCase()));
    // The gradebook may have the given name first.
    const namesakes = students.filter(
      ({ letters }) => letters.length === cleaned.length && (letters + letters).includes(cleaned) && letters,
    );
    return { prefix, id, rows, namesakes, isNamed: rows.some((row) => namesakes.includes(row)) };
  });
  const named = all.filter(({ isNamed }) => isNamed);
  // A number with no row may still be the id of a student who has left, unless it is far too short.
  const likely = all.filter(({ id }) => id.length >= shortest || id.length > MOST_DIGITS_OF_A_GROUP);
  const left = [named, likely, all].find((each) => each.length > 0)!;
  const mentioned = all.flatMap(({ namesakes, rows }) => [...namesakes, ...rows]);
  if (left.length > 1) return inDoubt(`its id may be ${left.map(({ id }) => id).join(' or ')}`, mentioned);

  const [{ prefix, id, rows, isNamed }] = left;
  if (rows.length !== 1 || isNamed) return single(rows, `the id ${id}`);
  if (all.some(({ namesakes }) => namesakes.length > 0)) return otherName(rows[0], prefix, mentioned);
  return { students: rows, note: rows[0].letters ? BY_ONE_MEMBER : undefined };
}

/** A spreadsheet may have dropped them. */
const withoutZeros = (id: string): string => id.replace(/^0+(?=\d+$)/, '');

/** An id is looked for only among its own kinds: Blackboard's user 101 is not the student with the number 101. */
function matchIds(entry: Entry, { students, title }: Roster, kinds: readonly IdKind[]): Match {
  const { asGiven = entry.name, student = asGiven, email = student, fullName, readings = [] } = entry;
  const titled = readings.filter(({ prefix }) => spaced(prefix) === spaced(title));
  const given = (titled.length > 0 ? titled : readings).map(({ id }) => id);
  const ids = [...new Set(given.length > 0 ? given : [student, email])];
  const wanted = ids.map((id) => id.normalize('NFKC').toLowerCase());
  const idsOf = (each: Student): string[] => kinds.flatMap((kind) => each.ids[kind]);
  const exact = students.filter((each) => idsOf(each).some((id) => wanted.includes(id)));
  // A folder may be named by the first half of an address.
  const isClose = (id: string): boolean =>
    wanted.map(withoutZeros).includes(withoutZeros(entry.student ? id : id.split('@')[0]));
  const rows = exact.length > 0 ? exact : students.filter((each) => idsOf(each).some(isClose));

  const words = fullName && wordsOf(fullName);
  const namesakes = students.filter((each) => words && each.words === words);
  const [row] = rows;
  if (rows.length === 0) return inDoubt(`no row has the id ${ids.join(' or ')}`, namesakes);
  if (rows.length > 1) return single(rows, `the id ${ids.join(' or ')}`);
  // Blackboard knows a student only by the user name, so an upload with a shortened one would go astray.
  if (exact.length === 0 && entry.layout === 'blackboard') return inDoubt(`no row has exactly the id ${student}`, rows);
  if (entry.mayBeGroup) return inDoubt('its receipt names no user, so the work may be that of a group', rows);
  const hasBothIds = wanted.length > 1 && wanted.every((id) => idsOf(row).includes(id));
  if (!words || !row.words || namesakes.includes(row)) return { students: rows };
  const agrees = namesakes.length === 0 && (hasBothIds || mayBeOnePerson(words, row.words));
  return agrees ? { students: rows } : otherName(row, fullName, namesakes);
}

export function matchOf(entry: Entry, roster: Roster): Match {
  if (entry.layout === 'moodle') return matchMoodle(entry, roster);
  if (entry.layout === 'canvas') return matchCanvas(entry, roster);
  if (entry.layout === 'blackboard') return matchIds(entry, roster, ['login']);
  if (entry.layout === 'gradescope') return matchIds(entry, roster, ['number', 'email', 'login']);
  return matchIds(entry, roster, ['login', 'number', 'email', 'canvas', 'participant']);
}
