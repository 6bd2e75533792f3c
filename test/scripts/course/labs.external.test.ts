// Every lab against its solution, its starter, plausible mistakes and other designs. It takes a few minutes.

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pick } from '../../../scripts/course/files.ts';
import { DEFAULT_TIMEOUT, gradeFiles } from '../../../scripts/course/grading/grade.ts';
import { BUNDLED_LABS, openLab } from '../../../scripts/course/lab/lab.ts';
import { startLab } from '../../../scripts/course/lab/start.ts';
import { DEFAULT_GRADING_SEED, prepareSuite } from '../../../scripts/course/lab/suite.ts';
import { packagePath } from '../../../scripts/host/package-root.ts';
import { scratchFolder, spawn } from '../../support/command.ts';
import { edited, type Edits, MISTAKES, OTHER_DESIGNS } from './attempts.ts';

describe.each(BUNDLED_LABS)('in the lab %s', (name) => {
  async function grade(edits: Edits | 'starter', seed = DEFAULT_GRADING_SEED) {
    const lab = await openLab(name);
    const own = edits === 'starter' ? pick(lab.starter, lab.editable) : edited(lab, edits);
    const result = await gradeFiles(await prepareSuite(lab, seed, 'all'), lab.starter, own, DEFAULT_TIMEOUT);
    expect(result.error).toBeUndefined();
    return { ...result, failures: result.tests.filter(({ passed }) => !passed) };
  }

  test.each([0, 1, 2718])('the solution earns full marks with the seed %i', async (seed) => {
    expect(await grade({}, seed)).toMatchObject({ failures: [], score: 100 });
  });

  test('an empty patch earns at most 20%, and every failure names a missing part', async () => {
    const { score, failures } = await grade('starter');
    expect(score).toBeLessThanOrEqual(20);
    for (const { message } of failures) expect(message).toMatch(/\w+\.\w+ is not written yet/);
  });

  test.each(MISTAKES[name])('$name loses $loses', async ({ edits, loses, keeps }) => {
    const failed = (await grade(edits)).failures.map((failure) => failure.name);
    expect(failed).toEqual(expect.arrayContaining(loses));
    expect(failed.filter((each) => keeps.includes(each))).toEqual([]);
  });

  if (name in OTHER_DESIGNS) {
    test.each([0, 1, 2718])('another design earns full marks with the seed %i', async (seed) => {
      expect(await grade(OTHER_DESIGNS[name], seed)).toMatchObject({ failures: [], score: 100 });
    });
  }

  test('the starter type-checks in a folder of its own, which is a clean git repository', async () => {
    const folder = join(scratchFolder(), name);
    await startLab(await openLab(name), folder);
    expect(spawn(process.execPath, [packagePath('node_modules/typescript/bin/tsc'), '-p', folder])).toMatchObject({
      stdout: '',
      status: 0,
    });
    expect(spawn('git', ['status', '--short'], { cwd: folder })).toMatchObject({ stdout: '', status: 0 });
  });
});
