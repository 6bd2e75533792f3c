// What commit 31654e4 made. upgrade.slow.test.ts checks and grades its folders for all the labs.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pagelab } from '../support/command.ts';
import { answerTo, applyTo, captured, FULL_MARKS, gradesOf, keysOf, unpacked } from './captured.ts';

const EDITION = '0.2.0';

test("a student's folder is submitted under its edition, and graded with no warning", () => {
  const { cwd, run, text } = unpacked(EDITION, 'folders/daemon');
  applyTo(join(cwd, 'folders/daemon'), answerTo(EDITION, 'daemon'));
  expect(run('lab submit folders/daemon -o ada.patch')).toMatchObject({ status: 0, stderr: '' });
  expect(text('ada.patch')).toBe(`# pagelab: lab daemon, edition 0.2.0\n${readFileSync(answerTo(EDITION, 'daemon'))}`);
  const grades = gradesOf(run('grade daemon ada.patch folders/daemon --json'));
  expect(grades).toMatchObject(Array(2).fill({ ...FULL_MARKS, edition: EDITION }));
  expect(grades.map(({ warnings }) => warnings)).toEqual([undefined, undefined]);
  const audited = run('run --audit --kernel folders/daemon --frames 16 demo');
  expect(audited).toMatchObject({ status: 0, stdout: run('run --frames 16 demo').stdout });
});

test("the page's patch and its exported work earn full marks", () => {
  const files = ['page.patch', 'work.json'].map((file) => captured(EDITION, file));
  expect(gradesOf(pagelab(['grade', 'clock', ...files, '--json']))).toMatchObject([FULL_MARKS, FULL_MARKS]);
});

test.each([
  ['my-daemon-lab', 'daemon'],
  ['my-clock-lab', 'clock'],
])("the instructor's lab %s is handed out with its probes, and grades its students' work", (lab, model) => {
  const { cwd, run, json } = unpacked(EDITION, lab, `folders/${model}`);
  expect(run(`lab start ${lab} for-students`).status).toBe(0);
  const [now, then] = ['for-students', `folders/${model}`].map((folder) => json(`${folder}/.pagelab/folder.json`));
  expect(now).toMatchObject({ edition: EDITION, digests: then.digests });
  applyTo(join(cwd, 'for-students'), answerTo(EDITION, model));
  const grades = gradesOf(pagelab(['grade', lab, 'for-students', answerTo(EDITION, model), '--json'], { cwd }));
  expect(grades.map(({ score, maxScore }) => score === maxScore && score >= 100)).toEqual([true, true]);
});

test('the JSON of an experiment comes out again', () => {
  const { run, json } = unpacked(EDITION, 'zipf.elf', 'experiment.json', 'folders/zero-page');
  const command =
    'experiment --vary frames=8,16 --vary policy=clock,fifo --json --kernel folders/zero-page zipf.elf 500';
  const [now, then] = [JSON.parse(run(command).stdout), json('experiment.json')];
  const countsOf = ({ frames, policy, stats }) => [frames, policy, stats.instructions, stats.faults.major];
  expect(now.results.map(countsOf)).toEqual(then.results.map(countsOf));
  expect(keysOf(now)).toEqual(expect.arrayContaining(keysOf(then)));
});
