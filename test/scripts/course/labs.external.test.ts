// Every lab against its solution, its starter, plausible mistakes and other designs. It takes a few minutes.

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DEFAULT_TIMEOUT, gradeFiles } from '../../../scripts/course/grading/grade.ts';
import { Lab, openLab } from '../../../scripts/course/lab/lab.ts';
import { startLab } from '../../../scripts/course/lab/start.ts';
import { DEFAULT_GRADING_SEED, prepareSuite } from '../../../scripts/course/lab/suite.ts';
import { packagePath } from '../../../scripts/host/package-root.ts';
import { scratchFolder, spawn } from '../../support/command.ts';
import { edited, type Edits, GUIDED_LABS, MISTAKES } from './attempts.ts';
import { otherDesign } from './other-designs.ts';

describe.each(GUIDED_LABS)('in the lab %s', (name) => {
  async function grade(edits: Edits | 'starter') {
    const lab = await openLab(name);
    const own = edits === 'starter' ? lab.ownFilesOf(lab.starter) : edited(lab, edits);
    const result = await gradeFiles(
      await prepareSuite(lab, DEFAULT_GRADING_SEED, 'all'),
      lab.given,
      own,
      DEFAULT_TIMEOUT,
    );
    expect(result.error).toBeUndefined();
    return { ...result, failures: result.tests.filter(({ passed }) => !passed) };
  }

  test('the solution earns full marks', async () => {
    expect(await grade({})).toMatchObject({ failures: [], score: 100 });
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

  test('another design earns full marks on 20 seeds', async () => {
    // A test's seed follows from its name, so twenty copies of each need only one sandbox.
    const lab = await openLab(name);
    const tests = lab.definition.tests.flatMap((test) =>
      Array.from({ length: 20 }, (_, copy) => ({ ...test, name: `${test.name}-${copy}` })),
    );
    const suite = await prepareSuite(new Lab(lab.folder, true, { ...lab.definition, tests }, lab), 2718, 'all');
    expect(new Set(suite.tests.map(({ cases }) => cases[0].trial.settings.seed)).size).toBe(tests.length);
    const result = await gradeFiles(suite, lab.given, otherDesign(lab), 300);
    expect(result.tests.filter(({ passed }) => !passed)).toEqual([]);
    expect(result.score).toBe(20 * 100);
  });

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
