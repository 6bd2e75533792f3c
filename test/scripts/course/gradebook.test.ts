import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Gradebook } from '../../../scripts/course/class/gradebook/gradebook.ts';
import { scratchFolder } from '../../support/command.ts';

const LAB = { name: 'clock', title: 'Second chances' };

/** Each student is a name, an id, a score out of 100 and perhaps more. */
function fill(roster: string | Uint8Array, layout: string, students, flags = {}) {
  const path = join(scratchFolder({ 'roster.csv': roster }), 'roster.csv');
  const all = students.map(([name, student, score, more]) => ({
    name,
    student,
    layout,
    score,
    maxScore: 100,
    ...more,
  }));
  const { bytes, notes } = new Gradebook({ roster: path, gradebook: 'out.csv', ...flags }, LAB, all).fill(all);
  return { bytes: Buffer.from(bytes), text: Buffer.from(bytes).toString(), notes: notes.join('\n') };
}

const canvas = (
  ann = '',
  bob = '',
) => `Student,ID,SIS User ID,SIS Login ID,Section,Clockwork (4),Lab 3: Clock (5),Clock Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,10.00,20.00,(read only)
"Älpha, Ann",11,00012,aalpha,"A",9.50,${ann},95.00
"Bravo, Bob",12,00011,bbravo,A,EX,${bob},
"Charlie, Cy",13,00013,cy,A,,,
`;
const CLASS = [
  ['alphaann', '11', 100],
  ['bravobob', '12', 33],
];

describe("Canvas's gradebook", () => {
  test('gets marks out of its points, by id, and who is missing on either side is listed', () => {
    const { text, notes } = fill(canvas(), 'canvas', [...CLASS, ['deltadee', '14', 50]]);
    expect(text).toBe(canvas('20', '6.6'));
    expect(notes).toMatch(/2 of 3 marks in "Lab 3: Clock \(5\)", out of 20/);
    expect(notes).toMatch(
      /nothing.*\n {2}Charlie, Cy \(line 6\)\n.*\n {2}deltadee, with 50\/100: no row has the id 14$/,
    );
  });

  const european = (text: string) => text.replace(/,(?! )/g, ';').replace(/(?<=\d)\./g, ',');
  test.each([
    ['a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['a code page', (text) => Buffer.from(text, 'latin1')],
    ['semicolons and decimal commas', (text) => Buffer.from(`sep=;\n${european(text)}`)],
    [
      'a title, blank lines and no last line end',
      (text) => Buffer.from(`Grades, fall\n\n${text.replace('\n"B', '\n\n"B').trim()}`),
    ],
  ])('with %s is otherwise kept byte for byte', (_, saved) => {
    expect(fill(saved(canvas()), 'canvas', CLASS).bytes).toEqual(saved(canvas('20', '6.6')));
  });

  test('may have its columns in any order, and ids that were taken for numbers', () => {
    const roster = (mark = '') => `Clock (5),Student,ID\n2.0E+01,Points Possible,\n"${mark}",Ann,11.0\n`;
    expect(fill(roster(), 'canvas', CLASS).text).toBe(roster('20'));
  });

  test('keeps an excuse, says which marks change, and leaves out who has no mark yet', () => {
    const { text, notes } = fill(canvas('EX', '5.00'), 'canvas', [...CLASS, ['cy', '13', 0, { unmarked: true }]]);
    expect(text).toBe(canvas('EX', '6.6'));
    expect(notes).toMatch(/bravobob \(5.00 to 6.6\)[^]*alphaann, with 100\/100: the cell says EX/);
  });

  test("takes Gradescope's students by their numbers, and plain files by their logins", () => {
    expect(
      fill(canvas(), 'gradescope', [
        ['Ann', '00012', 50],
        ['Bob', '11', 100],
      ]).text,
    ).toBe(canvas('10', '20'));
    expect(fill(canvas(), 'class', [['BBravo', undefined, 50]]).text).toBe(canvas('', '10'));
  });

  test('gives no mark where two submissions have one row', () => {
    const { text, notes } = fill(canvas(), 'canvas', [...CLASS, ['again', '11', 0]]);
    expect([text, notes]).toEqual([canvas('', '6.6'), expect.stringContaining('again has the same row')]);
  });
});

describe("Moodle's", () => {
  const students = [
    ['Ann Alpha', '101', 50],
    ['Ann Alpha (102)', '102', 100, { asGiven: 'Ann Alpha' }],
  ];
  const worksheet = (a = '', b = '') =>
    `\ufeffIdentifier,"Full name","ID number",Group,Grade,"Maximum Grade"\n"Participant 101","Ann Alpha",102,Team 1,${a},30.00\n"Participant 102","Ann Alpha",101,Team 1,${b},30.00\n`;

  test('worksheet is matched by participant, or by group', () => {
    expect(fill(worksheet(), 'moodle', students).text).toBe(worksheet('15', '30'));
    expect(fill(worksheet(), 'moodle', [['Team 1', '101', 50]]).text).toBe(worksheet('15', '15'));
  });

  test('worksheet in another language needs only the name of the column', () => {
    const german = (a = '') => `ID,Name,Bewertung,Bestwertung\nTeilnehmer/in101,Ann Alpha,${a},"15,00"\n`;
    expect(fill(german(), 'moodle', students, { column: 'Bewertung' }).text).toBe(german('"7,5"'));
  });

  test('export of the gradebook has neither ids nor points, and the instructor is told', () => {
    const exported = (bob = '-') =>
      `First name,Last name,Email address,Assignment: Clock (Real),Assignment: Clock (Percentage)\nAnn,Alpha,a@x,-,-\nAnn,Alpha,b@x,-,-\nBob,Bravo,c@x,${bob},-\n`;
    const all = [...students, ['Bravo Bob', '103', 40]];
    const { text, notes } = fill(exported(), 'moodle', all);
    expect([text, notes]).toEqual([
      exported('40'),
      expect.stringMatching(/--points[^]*by name[^]*fits line 2, and line 3/),
    ]);
    expect(fill(exported(), 'moodle', all, { points: 5 }).text).toBe(exported('2'));
  });
});

test("Blackboard's tab-delimited UTF-16 is matched by user name", () => {
  const rows = (mark: string) => [
    [
      'Last Name',
      'Username',
      'Student ID',
      'Total [Total Pts: up to 50 Score] |1',
      'Clock Lab [Total Pts: 1,000.00 Score] |2',
    ],
    ['Alpha', 'aalpha', '007', '', mark],
  ];
  const file = (mark: string) =>
    Buffer.from(
      `\ufeff${rows(mark)
        .map((row) => `"${row.join('"\t"')}"\n`)
        .join('')}`,
      'utf16le',
    );
  expect(fill(file('Needs Grading'), 'blackboard', [['aalpha', 'aalpha', 85]]).bytes).toEqual(file('850'));
});

describe('a column that may not be in points', () => {
  const blackboard = (display: string, ann = '', bob = '85.00') =>
    `Username,Clock [Total Pts: ${display}] |1\nann,${ann}\nbob,${bob}\n`;
  const ann = (roster: string, flags = {}) => fill(roster, 'blackboard', [['ann', 'ann', 90]], flags).text;

  test.each([
    [blackboard('20 Percentage'), {}, /holds percentages.*--points 100/],
    [blackboard('20 Percentage'), { points: 20 }, /holds percentages/],
    [blackboard('20 Letter', '', 'B'), {}, /shows "Letter".*--points/],
    [blackboard('20 Prozentsatz', '', ''), {}, /shows "Prozentsatz"/],
    [blackboard('20 Score'), {}, /out of 20, but holds 85.00/],
    ['Identifier,Grade,Scale\nParticipant 1,,"Fail\nPass"\n', {}, /shows "Scale"/],
  ])('is refused: %j', (roster, flags, message) => expect(() => ann(roster, flags)).toThrow(message));

  test('gets percentages once that is certain, in the form of its other cells', () => {
    expect(ann(blackboard('20 Percentage'), { points: 100 })).toBe(blackboard('20 Percentage', '90'));
    expect(ann(blackboard('100 Percentage'))).toBe(blackboard('100 Percentage', '90'));
    expect(ann(blackboard('20 Score', '', '85 %'))).toBe(blackboard('20 Score', '90 %', '85 %'));
  });
});

describe('--match', () => {
  test("settles a doubt, gives a group's mark to each member, and leaves a submission out", () => {
    const students = [
      ['rockets', '11', 100],
      ['again', '11', 0],
    ];
    const match = ['rockets=aalpha', 'rockets=Bravo, Bob', 'again='];
    expect(fill(canvas(), 'canvas', students, { match }).text).toBe(canvas('20', '20'));
  });

  test.each([
    ['nobody=11', /must start with the name of a submission/],
    ['alphaann=99', /no row has that id or name/],
  ])('refuses %s', (answer, message) => {
    expect(() => fill(canvas(), 'canvas', CLASS, { match: [answer] })).toThrow(message);
  });

  test('refuses an id that two students have, and offers ids that only one has', () => {
    const roster = 'Username,Student ID,Clock\nann,bob,\nbob,7,\n';
    expect(() => fill(roster, 'class', [['x', undefined, 1]], { match: ['x=bob'] })).toThrow('give "ann" or "7"');
  });
});

test("user names that end in numbers do not make a roster pass for Moodle's worksheet", () => {
  const roster = (mark = '') => `Username,Lab 1,Lab 2\nstudent1,${mark},5\n`;
  expect(fill(roster(), 'class', [['student1', undefined, 70]], { column: 'Lab 1' }).text).toBe(roster('70'));
});

test('a row that a spreadsheet cut short is made long enough', () => {
  expect(fill('Username,Notes,Clock\nann\n', 'class', [['ann', undefined, 7]]).text).toBe(
    'Username,Notes,Clock\nann,,7\n',
  );
});

test.each([
  ['no column for the lab', canvas().replace('Lab 3: Clock', 'Lab 3'), /:1: no column.*--column: .*"Lab 3 \(5\)"$/],
  [
    'two columns for the lab',
    canvas().replace('Clockwork', 'Clock quiz'),
    /several columns.*"Clock quiz \(4\)", "Lab 3/,
  ],
  ["another course's students", canvas().replace(/,1(\d),/g, ',9$1,'), /a row for none of the submissions/],
  ['points that are no number', canvas().replace('20.00', 'many'), /"many", which is no plain number/],
  ['points that can be read in two ways', canvas().replace('20.00', '20.000'), /"20.000".*--points/],
  ['an open quote', `${canvas()}"Delta`, /roster.csv: Quote Not Closed.*line 7/],
  ['no ids', 'Name,Clock\nAnn,\n', /no header with a column of ids/],
  ['nothing', '', /no header/],
  ["a workbook's bytes", 'PK\x03\x04', /export the gradebook as CSV/],
])('a roster with %s is refused', (_, roster, message) => {
  expect(() => fill(roster, 'canvas', CLASS)).toThrow(message);
});
