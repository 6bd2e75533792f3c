import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pick } from '../../../scripts/common/files.ts';
import { gradeAll } from '../../../scripts/course/class/batch.ts';
import { openLab } from '../../../scripts/course/definition/lab.ts';
import { startLab } from '../../../scripts/course/student/start.ts';
import { CHECK_SEED, prepareSuite } from '../../../scripts/course/definition/suite.ts';
import { gradeFiles } from '../../../scripts/course/runner/node/sandbox.ts';
import { listStudents } from '../../../scripts/course/class/submission/download/list.ts';
import { writeFiles } from '../../../scripts/common/node/folders.ts';
import { loadKernel } from '../../../scripts/simulation/node/load-kernel.ts';
import { pagelab, scratchFolder } from '../../support/command.ts';

test('a lab goes from its start, through a patch, to a grade', async () => {
  const [lab, root] = [await openLab('clock'), scratchFolder({ 'empty.patch': '', 'letter.patch': 'Dear professor' })];
  const folder = join(root, 'ada');
  await startLab(lab, folder);
  writeFiles(folder, pick(lab.solution, lab.editable));
  await expect(startLab(lab, folder)).rejects.toThrow('nothing was changed');
  expect(pagelab(['lab', 'submit', '-o', '../../bo.patch'], { cwd: join(folder, 'kernel') }).status).toBe(0);

  const suite = await prepareSuite(lab, CHECK_SEED, 'visible');
  const { entries } = await listStudents(lab, [root]);
  const short = { ...suite, tests: suite.tests.slice(1, 2) };
  const exam = { suite: short, grade: ([{ own }]) => gradeFiles(short, lab.given, own, 30) };
  const { results: grades } = await gradeAll(lab, exam, entries, { jobs: 2, timeout: 30 });
  expect(grades).toMatchObject([
    { name: 'ada', score: 15, sameAsReference: true, sameGroup: 1 },
    { name: 'bo', score: 15, sameAsReference: true, sameGroup: 1 },
    {
      name: 'empty',
      score: 0,
      sameAsReference: false,
      tests: [
        { message: expect.stringMatching(/^kernel\/replacement\/clock.ts:\d+: .*Clock.admit is not written yet/) },
      ],
    },
    { name: 'letter', score: 0, error: expect.stringContaining('not a patch') },
  ]);
});

test('--kernel names the line of a syntax error, and a folder that has no kernel', async () => {
  const folder = scratchFolder({
    'kernel.ts': "export { Kernel } from './other.ts';",
    'other.ts': 'export class Kernel {}',
  });
  await expect(loadKernel(scratchFolder())).rejects.toThrow('it holds no kernel/kernel.ts');
  writeFileSync(join(folder, 'other.ts'), `${readFileSync(join(folder, 'other.ts'))}\nlet x = ;`);
  await expect(loadKernel(folder)).rejects.toThrow('other.ts:2:9: syntax error');
});
