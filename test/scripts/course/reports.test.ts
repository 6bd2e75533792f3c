import { expect, test } from 'vitest';
import { classPage } from '../../../scripts/course/class/reports/class-page/page.ts';
import { marksCsv } from '../../../scripts/course/class/reports/csv.ts';
import { feedbackFor } from '../../../scripts/course/class/reports/feedback.ts';
import { classTable, junitXml } from '../../../scripts/course/class/reports/instructor.ts';
import { autolabFeedback, autolabLine, gradescopeResults } from '../../../scripts/course/class/reports/services.ts';

const failed = { title: 'a title', passed: false, score: 0, maxScore: 5, failure: 'crash' as const };
const gradeOf = (name: string) => ({
  name,
  score: 2,
  maxScore: 12,
  tests: [
    { name: 'good', title: 'a title', private: false, passed: true, score: 2, maxScore: 2 },
    { ...failed, name: 'open', private: false, message: '<b>&\x1b[2J', debug: ['--goto', '7', 'tests/a.elf', '1'] },
    { ...failed, name: 'closed', private: true, message: 'smuggled', debug: ['tests/smuggled.elf'] },
  ],
});

test('names in the CSV stay text', () => {
  const lines = marksCsv(['=1+1', '007', 'mar-1', 'Zoë, "Z"'].map(gradeOf)).split('\r\n');
  expect(lines.slice(1, 5)).toEqual(
    [`"'=1+1"`, `"'007"`, `"'mar-1"`, '"Zoë, ""Z"""'].map((cell) => `${cell},2,12,2,0,0,,,`),
  );
});

test("a student's text can steer neither the terminal nor the XML", () => {
  const grade = gradeOf('"><x\x1b');
  for (const report of [classTable([grade]), feedbackFor(grade), junitXml('lab', [grade])])
    expect(report).not.toContain('\x1b');
  expect(junitXml('lab', [grade])).toContain(
    '<testsuite name="&#34;&#62;&#60;x\\x1b" tests="3" failures="2" errors="0">',
  );
});

test('feedback has the command that debugs a visible test, and nothing that a kernel said in a private one', () => {
  expect(feedbackFor(gradeOf('a'), 'lab')).toContain('pagelab debug --kernel lab --goto 7 lab/tests/a.elf 1');
  expect(feedbackFor(gradeOf('a')) + gradescopeResults(gradeOf('a'))).not.toContain('smuggled');
});

test('the services get the score, and a ranked cost for their leaderboards', () => {
  const grade = { ...gradeOf('a'), ratio: 0.5 };
  expect(JSON.parse(autolabLine(grade, true))).toEqual({ scores: { Correctness: 2 }, scoreboard: [2, 0.5] });
  expect(JSON.parse(autolabLine(gradeOf('a'), true)).scoreboard).toEqual([2, 999]);
  expect(JSON.parse(autolabLine(gradeOf('a'), false)).scoreboard).toEqual([2]);
  expect(JSON.parse(gradescopeResults(grade))).toMatchObject({
    score: 2,
    output_format: 'text',
    tests: [{ score: 2, max_score: 2 }, { visibility: 'visible' }, { visibility: 'after_published' }],
    leaderboard: [{ value: 0.5, order: 'asc' }],
  });
});

test('Gradescope shows a copy to staff alone, and warnings to the student', () => {
  const similar = [{ name: 'reference', reference: true, share: 0.9 }];
  const { tests, ...rest } = JSON.parse(gradescopeResults({ ...gradeOf('a'), similar, warnings: ['ignored a.md'] }));
  expect(tests.filter(({ visibility }) => visibility === 'hidden')).toMatchObject([
    { output: '90% like the reference' },
  ]);
  expect(JSON.stringify([rest, tests.slice(0, 3)])).not.toMatch(/reference|copy/i);
  expect(rest.output).toBe('Warning: ignored a.md');
});

test("Autolab's feedback has nothing of a private test, unless the instructor asks", () => {
  expect(autolabFeedback(gradeOf('a'), false)).toMatch(/open[^]*Private tests are not shown. They are worth 5 points/);
  expect(autolabFeedback(gradeOf('a'), false)).not.toMatch(/closed|crashed/);
  expect(autolabFeedback(gradeOf('a'), true)).toMatch(/FAIL +0\/5 +closed/);
});

test("the class's page counts students for each test and rule, shows a pair once, and keeps all text as text", async () => {
  const results = ['<img>', 'b'].map((name, index, names) => ({
    ...gradeOf(name),
    similar: [{ name: names[1 - index], share: 0.9 }],
  }));
  const excerpt = { path: '<img>.ts', firstLine: 1, lines: ['</pre><img>'] };
  const preamble = { title: '<img>', subtitles: ['<img>'], attention: ['<img>'] };
  const page = await classPage(preamble, { results, passages: async () => [[excerpt, excerpt]] });
  expect(page).not.toMatch(/<img|<b>&/);
  expect(page).toMatch(/open: a title<\/td><td class="count">2<[^]*The kernel crashed\.<\/td><td class="count">2</);
  expect(page.match(/class="passage"/g)).toHaveLength(1);
});
