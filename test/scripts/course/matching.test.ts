// From the names in a download to the rows of a gradebook. The writers below name files as each course system does.

import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { stringify as yaml } from 'yaml';
import { Gradebook } from '../../../scripts/course/class/gradebook/gradebook.ts';
import { withOwnNames } from '../../../scripts/course/class/submission/download/list.ts';
import { systemDownload } from '../../../scripts/course/class/submission/download/systems.ts';
import { scratchFolder } from '../../support/command.ts';

const LAB = { name: 'clock', title: 'Second chances' };
let path: string;
beforeEach(() => void (path = join(scratchFolder(), 'roster.csv')));

/** Each file of work holds its score. Returns the marks, row by row, and the notes. */
async function enter(files: Record<string, string | number>, rows: unknown[][], flags = {}) {
  const items = Object.entries(files).map(([name, content]) => {
    const file = (name: string) => ({ name, size: 1, read: () => Buffer.from(`${content}`) });
    return /^submission_\d+$/.test(name) ? { name, list: () => [file('clock.patch')] } : file(name);
  });
  const entries = withOwnNames((await systemDownload(items, () => true)).entries);
  const results = entries.map(({ name, items }) => ({ name, score: Number(items[0].read()), maxScore: 100 }));
  writeFileSync(path, stringify(rows));
  const { bytes, notes } = new Gradebook({ roster: path, gradebook: 'out.csv', ...flags }, LAB, entries).fill(results);
  const column = rows[0].findIndex((header) => /Clock|^Grade$|^Bewertung$/.test(header));
  const marks = parse(Buffer.from(bytes), { from: 2 }).map((row) => row[column]);
  return { marks, notes: notes.join('\n') };
}

const folder = (name: string, id: number) => `${name}_${id}_assignsubmission_file_clock.patch`;
const attempt = (owner: string) => `Clock_lab_${owner}_attempt_2026-03-01-10-00-00`;
const inMoodle = (name: string) => name.replaceAll('_', ' ').replace(/[&<>"`|':\\/]/g, '');
const inCanvas = (name: string) =>
  name
    .replace(/_(\d+)_/g, '$1')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}_]/gu, '');
const full = ({ given, family }) => `${given} ${family}`;
const moodleFiles = (works) =>
  works.map(({ group, members: [first], score }) => [
    group ? folder(inMoodle(group.name.replaceAll('&', '&amp;')), group.id) : folder(inMoodle(full(first)), first.id),
    score,
  ]);
const worksheet = (header: string, word: string) => (students, inGroups) => [
  header.split(',').filter((_, index) => inGroups || index !== 3),
  ...students.map((each) => [`${word}${each.id}`, full(each), '-', ...(inGroups ? [each.group.name] : []), '', 100]),
];

const sorted = (student) => inMoodle(full(student)).split(' ').sort().join();
const leavesGroupBehind = (last, rest, inGroups) => !inGroups || rest.some(({ group }) => group === last.group);

/**
 * `due` says which members of a group the download lets anyone find. A student may hand in and then leave the course,
 * except where the files would then be exactly those of a class in which someone else handed in. `mayLeave` says so.
 */
const SYSTEMS = {
  Canvas: {
    files: (works) =>
      works.map(({ group, members: [first], score, upload, file }) => {
        const name = inCanvas(group?.name ?? `${first.family}, ${first.given}`);
        return [`${name}_${score % 3 ? '' : 'LATE_'}${first.id}_${upload}_${file}`, score];
      }),
    rows: (students) => [
      ['Student', 'ID', 'SIS User ID', 'Clock (5)'],
      ...students.map(({ family, given, id, number }) => [`${family}, ${given}`, id, number, '']),
    ],
    due: (members) => members.slice(0, 1),
    mayLeave: (last, rest) => last.id > 99 || rest.some(({ id }) => `${id}`.length <= `${last.id}`.length),
  },
  "Moodle's worksheet": {
    files: moodleFiles,
    rows: worksheet('Identifier,Full name,Status,Group,Grade,Maximum Grade', 'Participant '),
    mayLeave: leavesGroupBehind,
  },
  "Moodle's worksheet in German": {
    files: moodleFiles,
    rows: worksheet('ID,Vollständiger Name,Status,Gruppe,Bewertung,Bestwertung', 'Teilnehmer/in'),
    mayLeave: leavesGroupBehind,
    flags: { column: 'Bewertung' },
  },
  "Moodle's gradebook": {
    files: moodleFiles,
    rows: (students) => [
      ['First name', 'Last name', 'ID number', 'Assignment: Clock (Real)'],
      ...students.map(({ given, family, number }) => [given, family, number, '']),
    ],
    due: (members, group) => (group ? [] : members),
    mayLeave: (last, rest) => !rest.some((each) => sorted(each) === sorted(last)),
  },
  Blackboard: {
    files: (works) =>
      works.flatMap(({ group, members: [first], score, file }) => {
        const stem = attempt(group?.name.replace(/[/:]/g, '') ?? first.login);
        const receipt = [`${stem}.txt`, `Name: ${group?.name ?? `${full(first)} (${first.login})`}\n`];
        return [[`${stem}_${file}`, score], ...(group || score % 3 ? [receipt] : [])];
      }),
    rows: (students) => [
      ['Last Name', 'First Name', 'Username', 'Student ID', 'Clock_lab [Total Pts: 100 Score] |5'],
      ...students.map(({ given, family, login, number }) => [family, given, login, number, '']),
    ],
    due: (members, group) => (group ? [] : members),
  },
  Gradescope: {
    files: (works) => {
      const submitter = (each) => ({
        ':name': full(each),
        ':sid': each.typed,
        ':email': `${each.login}@example.invalid`,
      });
      const metadata = works.map(({ members, score }) => [
        `submission_${score}`,
        { ':submitters': members.map(submitter) },
      ]);
      return [
        ['submission_metadata.yml', yaml(Object.fromEntries(metadata))],
        ...works.map(({ score }) => [`submission_${score}`, score]),
      ];
    },
    rows: (students) => [
      ['Name', 'SID', 'Email', 'Clock'],
      ...students.map((each) => [full(each), each.number, `${each.login}@example.invalid`, '']),
    ],
  },
};

// The pools are small, so that names collide, and every kind of number is also a number of every other kind.
const GIVEN = ['Ann', 'Kim', 'Lee', "D'Arcy", 'DArcy', 'Zoë', '明'];
const FAMILY = ["O'Neil", 'ONeil', 'Lee', 'Kim', 'de_la Cruz', 'Smith-Jones', 'Müller', '李', '"Q" <x>'];
const LOGINS = ['ann', 'j_smith', 'smith', 'lab_ann', 'Team_1', '1', '01', '12', 'a.b-c'];
const NUMBERS = [1, 2, 3, 11, 12, 13, 101, 102, 9001];
const GROUPS = [
  'Team_1',
  'Team 1',
  'Team_2',
  'Team_12',
  'Team 1-2',
  "Ann's team",
  'Anns team',
  'R&D',
  'RD',
  '12',
  'ann',
  'A/B: 1',
  'Lab_1_2',
  'x_ 1_ 2',
  '🚀',
];
const SIZE = 6;
const distinct = (pool) => fc.shuffledSubarray(pool, { minLength: SIZE, maxLength: SIZE });
const several = (arbitrary) => fc.array(arbitrary, { minLength: SIZE, maxLength: SIZE });
const oneOf = (pool) => several(fc.constantFrom(...pool));

const classes = fc
  .record({
    inGroups: fc.boolean(),
    ...{ given: oneOf(GIVEN), family: oneOf(FAMILY), logins: distinct(LOGINS), names: distinct(GROUPS) },
    ...{ ids: distinct(NUMBERS), numbers: distinct(NUMBERS), groupIds: distinct(NUMBERS), uploads: distinct(NUMBERS) },
    groupOf: oneOf([0, 1, 2, 3]),
    files: oneOf(['clock.patch', 'clock.patch', '1_clock.patch', '12_101_clock.patch']),
    handsIn: oneOf([true, true, false]),
    mistypes: oneOf([false, false, false, true]),
    lastHasLeft: fc.boolean(),
  })
  .map((all) => {
    const groups = all.names.map((name, index) => ({ name, id: all.groupIds[index] }));
    const students = all.ids.map((id, index) => ({
      ...{ id, given: all.given[index], family: all.family[index], login: all.logins[index] },
      ...{ number: all.numbers[index], typed: `${all.numbers[all.mistypes[index] ? 0 : index]}` },
      group: groups[all.groupOf[index]],
    }));
    const works = groups
      .map((group, index) => ({
        ...{ score: 10 + index, upload: all.uploads[index], file: all.files[index] },
        group: all.inGroups ? group : undefined,
        members: all.inGroups ? students.filter((each) => each.group === group) : [students[index]],
      }))
      .filter(({ members }, index) => members.length > 0 && all.handsIn[index]);
    return { students, works, inGroups: all.inGroups, lastHasLeft: all.lastHasLeft };
  })
  .filter(({ works }) => works.length > 0);

test.each(Object.entries(SYSTEMS))(
  '%s: no mark reaches the wrong row, and none is lost in silence',
  async (_, system) => {
    const { files, rows, flags, due = (members) => members, mayLeave = () => true } = system;
    const count = { due: 0, entered: 0 };
    const property = fc.asyncProperty(classes, async ({ students: all, works, inGroups, lastHasLeft }) => {
      const rest = all.slice(0, -1);
      const students = lastHasLeft && mayLeave(all.at(-1), rest, inGroups) ? rest : all;
      const { marks, notes } = await enter(Object.fromEntries(files(works)), rows(students, inGroups), flags).catch(
        (error) => {
          expect(error.message).toContain('a row for none of the submissions');
          return { marks: students.map(() => ''), notes: undefined };
        },
      );
      for (const [index, student] of students.entries()) {
        const work = works.find(({ members }) => members.includes(student));
        expect(['', `${work?.score}`]).toContain(marks[index]);
        if (!work || !due(work.members, work.group).includes(student)) continue;
        count.due++;
        if (marks[index]) count.entered++;
        else if (notes) expect(notes).toContain(`with ${work.score}/100`);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
    expect(count.entered / count.due).toBeGreaterThan(0.6);
  },
);

describe('Moodle', () => {
  const rows = (header: string) => [
    header.split(','),
    ['Participant 10', 'Ann Alpha', 'Submitted', "Ann's team", '', 100],
    ['Participant 11', 'Dee O’Neil', 'Submitted', "Ann's team", '', 100],
    ['Participant 12', 'Cy Charlie', 'Submitted', 'R&D', '', 100],
    ['Participant 13', 'Ed Echo', 'No submission', 'Team 4', '', 100],
  ];
  const english = rows('Identifier,Full name,Status,Group,Grade,Maximum Grade');

  test.each([
    ['Anns team', 12, ['7', '7', '', '']],
    ['Ramp;D', 10, ['', '', '7', '']],
    ['Dee ONeil', 11, ['', '7', '', '']],
    ['Participant', 11, ['', '7', '', '']],
    ['Anns team-Ann Alpha', 10, ['7', '', '', '']],
  ])('finds whose the folder %s_%i is, in any language', async (name, id, marks) => {
    const german = rows('ID,Vollständiger Name,Status,Gruppe,Bewertung,Bestwertung');
    expect((await enter({ [folder(name, id)]: 7 }, english)).marks).toEqual(marks);
    expect((await enter({ [folder(name, id)]: 7 }, german, { column: 'Bewertung' })).marks).toEqual(marks);
  });

  test('asks about a group that the worksheet says has not handed in', async () => {
    expect(await enter({ [folder('Team 4', 4)]: 7 }, english)).toEqual({
      marks: ['', '', '', ''],
      notes: expect.stringContaining("for Ed Echo: --match 'Team 4=Participant 13'"),
    });
  });

  test("asks about a group whose number is a participant's, and takes the answer", async () => {
    const files = { [folder('Old name', 12)]: 7 };
    expect(await enter(files, english)).toEqual({
      marks: ['', '', '', ''],
      notes: expect.stringContaining(`line 4 has its id, but not the name "Old name"`),
    });
    const match = ['Old name=Participant 10', 'Old name=11'];
    expect((await enter(files, english, { match })).marks).toEqual(['7', '7', '', '']);
  });
});

describe('Canvas', () => {
  const rows = (...ids: number[]) => [['Student', 'ID', 'Clock (5)'], ...ids.map((id) => [`Alpha, Ann ${id}`, id, ''])];

  test("tells a number in a group's name from one in a file's name", async () => {
    const files = {
      'team_1_101_9001_clock.patch': 1,
      'team_1_102_9002_clock.patch': 2,
      'alphaann103_103_9003_1_clock.patch': 3,
    };
    expect((await enter(files, rows(101, 102, 103))).marks).toEqual(['1', '2', '3']);
  });

  test('asks where either number is the id of a student, and offers both', async () => {
    expect(await enter({ 'team_1_101_9001_clock.patch': 1 }, rows(1, 101))).toEqual({
      marks: ['', ''],
      notes: expect.stringMatching(/may be 1 or 101\n.*--match team_1=1\n.*--match team_1=101$/),
    });
  });
});
