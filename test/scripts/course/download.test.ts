import fc from 'fast-check';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { gradeAll } from '../../../scripts/course/class/batch.ts';
import { listStudents } from '../../../scripts/course/class/submission/download/list.ts';
import {
  CLOCK,
  type Contents,
  folderOf,
  patchTo,
  STARTER,
  tarOf,
  tgzOf,
  tinyLab,
  under,
  work,
  zipOf,
} from './handins.ts';

/** The mark is the number in the work. */
function examOf(graded: unknown[] = []) {
  const grade = async ([{ own }]) => (
    graded.push(own),
    { score: Number(/^\d+$/m.exec(own[CLOCK])), maxScore: 100, tests: [] }
  );
  return { suite: { tests: [] }, grade };
}

async function gradePaths(paths: string[], options = {}, exam = examOf()) {
  const { downloads, entries } = await listStudents(tinyLab, paths, options);
  const { results } = await gradeAll(tinyLab, exam, entries, { jobs: 2, timeout: 1 });
  const marks = Object.fromEntries(results.map(({ name, score, unmarked }) => [name, unmarked ? 'none' : score]));
  return { ...downloads[0], results, marks };
}

const gradeFolder = (files: Contents, options = {}) => gradePaths([join(folderOf(under('in/', files)), 'in')], options);
const gradeFile = (bytes: Uint8Array, options = {}) =>
  gradePaths([join(folderOf({ 'in.zip': bytes }), 'in.zip')], options);
const patch = (mark: number) => patchTo(work(mark));

const FORMS: ((mark: number) => Contents)[] = [
  (mark) => ({ 'clock.patch': patch(mark) }),
  (mark) => ({ 'clock-1.patch': patch(mark), 'DESIGN.md': 'notes' }),
  (mark) => ({ 'my answer.txt': Buffer.from(`\ufeff${patch(mark)}`, 'utf16le') }),
  (mark) => ({ 'clock (1).ts': work(mark)[CLOCK] }),
  (mark) => ({ 'lab_3_2.zip': zipOf(under('os/lab/', { ...STARTER, ...work(mark) })) }),
  (mark) => ({ 'my-clock.tar.gz': tgzOf({ ...STARTER, 'clock.patch': patch(mark) }) }),
  (mark) => ({ 'work.tar': tarOf({ 'inner.zip': zipOf(work(mark)) }) }),
];

const login = ({ name, id }) => `${name.toLowerCase().replace(/[^a-z]+/g, '_')}${id}`;
const attempt = (student, day: number) => `Lab_3 Clock_${login(student)}_attempt_2026-03-0${day}-10-00-00`;

/** For each layout: a student's files, and the id that they should come out with. */
const LAYOUTS = {
  canvas: ({ name, id, isLate }, files) => [
    Object.fromEntries(
      Object.entries(files).map(([file, content], index) => [
        `${name.toLowerCase().replace(/[^\p{L}]/gu, '')}_${isLate ? 'LATE_' : ''}${id}_${id}0${index}_${file}`,
        content,
      ]),
    ),
    `${id}`,
  ],
  moodle: ({ name, id, isLate }, files) => [
    {
      ...under(`${name}_${id}_assignsubmission_file${['/', '_/', '_'][id % 3]}`, files),
      ...(isLate && { [`${name}_${id}_assignsubmission_onlinetext/onlinetext.html`]: '<p>Sorry</p>' }),
    },
    `${id}`,
  ],
  blackboard: (student, files) => [
    {
      ...under(`${attempt(student, 2)}_`, files),
      [`${attempt(student, 2)}.txt`]: `Name: ${student.name} (${login(student)})\n`,
      ...(student.isLate && { [`${attempt(student, 1)}_clock.patch`]: patch(999) }),
    },
    login(student),
  ],
  gradescope: ({ id }, files) => [under(`assignment_1_export/submission_${id}/`, files), `00${id}`],
  class: (student, files) => [under(`${login(student)}/`, files), login(student)],
};

const metadataOf = (students) => {
  const submitters = ({ name, id }) => [{ ':name': name, ':sid': `00${id}`, ':email': `${id}@example.invalid` }];
  const results = { tests: [{ output: 'a line\n\n  :submitters:\n' }] };
  const metadata = students.map((each) => [
    `submission_${each.id}`,
    { ':results': results, ':submitters': submitters(each) },
  ]);
  return { 'assignment_1_export/submission_metadata.yml': stringify(Object.fromEntries(metadata)) };
};

test.each(Object.keys(LAYOUTS))(
  'in the layout %s, every student comes out once, with the mark of their own work',
  (layout) => {
    const word = fc.constantFrom(
      'Ann',
      'ann',
      "O'Neil",
      'Zoë',
      '李',
      'Late',
      'Old',
      'de-la',
      'Clock',
      'Jr.',
      '=1',
      '<b>',
    );
    const name = fc.array(word, { minLength: 1, maxLength: 3 }).map((words) => words.join(' '));
    const student = fc.record({
      name,
      id: fc.integer({ min: 1, max: 99_999 }),
      isLate: fc.boolean(),
      form: fc.constantFrom(...FORMS),
    });
    const students = fc.uniqueArray(student, { minLength: 2, maxLength: 6, selector: ({ id }) => id });
    const property = fc.asyncProperty(students, fc.constantFrom(undefined, zipOf, tgzOf), async (students, pack) => {
      const handins = students.map((each, mark) => LAYOUTS[layout](each, each.form(mark + 1)));
      const files = Object.assign(
        layout === 'gradescope' ? metadataOf(students) : {},
        ...handins.map(([files]) => files),
      );
      const found = await (pack ? gradeFile(pack(files)) : gradeFolder(files));
      expect(found).toMatchObject({ layout, nobodys: [] });
      const marks = found.results.map(({ student, name, score }) => [student ?? name, score]);
      expect(marks.sort()).toEqual(handins.map(([, id], mark) => [id, mark + 1]).sort());
      expect(new Set(found.results.map(({ name }) => name.toLowerCase())).size).toBe(students.length);
    });
    return fc.assert(property, { seed: 16, numRuns: 15 });
  },
);

describe('Canvas', () => {
  const files = {
    'alphaann_LATE_11_701_clock.patch': patch(1),
    'alphaann_LATE_11_705_clock-1.patch': patch(2),
    'bravobob_12_text.html': '<p>See my repository</p>',
    'anon_aB3xZ_703_clock.patch': patch(3),
  };
  test('has late work, later uploads, online text and anonymous students', async () => {
    expect(await gradeFolder({ ...files, 'notes.txt': '' })).toMatchObject({
      nobodys: ['notes.txt'],
      results: [
        {
          name: 'alphaann',
          student: '11',
          late: true,
          score: 2,
          warnings: [expect.stringMatching(/latest upload.*clock-1/)],
        },
        { name: 'anon_aB3xZ', score: 3 },
        { name: 'bravobob', unmarked: true, error: expect.stringContaining('only text.html') },
      ],
    });
  });

  test("groups its files even when a shell's * names them one by one", async () => {
    const folder = folderOf(files);
    const { marks } = await gradePaths(Object.keys(files).map((name) => join(folder, name)));
    expect(marks).toEqual({ alphaann: 2, anon_aB3xZ: 3, bravobob: 'none' });
  });

  test('is found in a folder that holds only its download, and never passes for one student', async () => {
    expect(await gradeFolder({ 'submissions.zip': zipOf(files), 'grades.csv': '' })).toMatchObject({
      layout: 'canvas',
      nobodys: ['grades.csv'],
    });
    const { results } = await gradeFolder({ 'section1.zip': zipOf(files), 'ann.patch': patch(1) });
    expect(results[1]).toMatchObject({ unmarked: true, error: expect.stringContaining('the work of 2 students') });
    await expect(gradeFile(zipOf(files).slice(0, 200))).rejects.toThrow('the zip file is damaged');
  });
});

test("Blackboard's latest attempt with an answer counts, under the names in its receipt", async () => {
  const [first, second, third] = [1, 2, 3].map((day) => attempt({ name: 'j smith', id: 1 }, day));
  const { results } = await gradeFolder({
    [`${first}_clock.patch`]: patch(1),
    [`${second}.txt`]: `Name: J Smith (j_smith1)\n\nFiles:\n\tOriginal filename: clock.ts\n\tFilename: ${second}_9f3a.ts\n`,
    [`${second}_9f3a.ts`]: '2\n',
    [`${third}_DESIGN.md`]: '',
  });
  const warnings = [/03-03.*DESIGN.md.*no answer/, /03-01.*latest attempt counts.*03-02/].map((each) =>
    expect.stringMatching(each),
  );
  expect(results).toMatchObject([{ student: 'j_smith1', score: 2, warnings }]);
});

test("Gradescope's groups give each member a mark, and nobody in its metadata or its folders is lost", async () => {
  const person = (name: string, id: string) => `  - :name: ${name}\n    :sid: ${id}\n`;
  const { results } = await gradeFolder({
    'submission_metadata.yml': `---\nsubmission_1:\n  :submitters:\n${person('Ann', '007')}${person('Bob', '8')}submission_2:\n  :submitters:\n${person('Cy', '9')}`,
    'submission_1/clock.patch': patch(1),
    'submission_3/clock.patch': patch(3),
  });
  expect(results).toMatchObject([
    { name: 'Ann', student: '007', score: 1 },
    { name: 'Bob', score: 1 },
    { name: 'Cy', unmarked: true },
    { name: 'submission_3', score: 3, warnings: [expect.stringContaining('who handed in')] },
  ]);
});

describe('a plain folder', () => {
  test.each([
    [
      'patches and a stray file',
      { 'ann.patch': patch(1), 'bob.txt': patch(2), 'clock.ts': '3' },
      { ann: 1, bob: 2 },
      ['clock.ts'],
    ],
    [
      'second tries',
      { 'ann.patch': patch(1), 'ann (1).patch': patch(2), 'bo (1).patch': patch(3) },
      { ann: 'none', bo: 3 },
      [],
    ],
    ['namesakes', { 'ada.patch': patch(1), 'Ada.zip': zipOf(work(2)), '.DS_Store': '' }, { Ada: 2, 'ada (2)': 1 }, []],
    ['clones, one with no work', { ...under('ann/', work(1)), 'bob/README.md': '' }, { ann: 1, bob: 'none' }, []],
    [
      'renamed sources',
      { 'ann_clock.ts': work(1)[CLOCK], 'bob.ts': work(2)[CLOCK], 'cy.pdf': '' },
      { ann: 1, bob: 2 },
      ['cy.pdf'],
    ],
    [
      'a class within a folder',
      under('fall/', { 'ann.patch': patch(1), 'bob.patch': patch(2) }),
      { ann: 1, bob: 2 },
      [],
    ],
  ])('of %s is a class', async (_, files, marks, nobodys) => {
    const found = await gradeFolder(files);
    expect([found.layout, found.marks, found.nobodys]).toEqual(['class', marks, nobodys]);
  });

  test.each([
    ["the lab's folder", { ...STARTER, ...work(1), 'tests/a.c': '', 'draft.patch': patch(2) }],
    ['a patch with notes', { 'clock.patch': patch(1), 'notes/DESIGN.md': '' }],
    ['a folder and its patch', { 'clock.patch': patch(1), ...under('my-clock/', work(1)) }],
    ["the kernel's folders", { 'vm/clock.ts': work(1)[CLOCK], 'kernel.ts': '' }],
  ])("with %s is one student's", async (_, files) => {
    expect(await gradeFolder(files)).toMatchObject({ layout: 'one', marks: { in: 1 } });
  });

  test.each([
    [{ 'clock.patch': patch(1), 'clock (1).patch': patch(1) }, 2],
    [{ 'ann.patch': patch(1), 'clock.ts': work(1)[CLOCK] }, 1],
    [{ ...work(1), 'ann.patch': patch(2), 'bob.patch': patch(3) }, 2],
  ])('that could be either is asked about: %#', async (files, students) => {
    await expect(gradeFolder(files)).rejects.toThrow('--layout one or --layout class');
    expect((await gradeFolder(files, { layout: 'one' })).marks).toEqual({ in: 1 });
    expect((await gradeFolder(files, { layout: 'class' })).results).toHaveLength(students);
    await expect(gradeFolder(files, { layout: 'moodle' })).rejects.toThrow('does not look like a Moodle download');
  });

  test("leaves out the command's own reports, and has identical work graded once", async () => {
    const folder = folderOf({
      'ann.patch': patch(1),
      'bob.zip': zipOf(work(1)),
      'marks.csv': '',
      'feedback/ann.txt': '',
    });
    const [graded, ownFiles] = [[], ['marks.csv', 'feedback'].map((name) => join(folder, name))];
    const { marks, nobodys } = await gradePaths([folder], { ownFiles }, examOf(graded));
    expect([marks, nobodys, graded.length]).toEqual([{ ann: 1, bob: 1 }, [], 1]);
  });
});
