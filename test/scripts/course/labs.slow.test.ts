// Every lab against its solution, its starter, plausible mistakes and other designs. It takes a few minutes.

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Lab, openLab } from '../../../scripts/course/definition/lab.ts';
import { startLab } from '../../../scripts/course/student/start.ts';
import { prepareSuite } from '../../../scripts/course/definition/suite.ts';
import { makePatch } from '../../../scripts/course/runner/make-patch.ts';
import { gradeFiles } from '../../../scripts/course/runner/node/sandbox.ts';
import { writeFiles } from '../../../scripts/common/node/folders.ts';
import { packagePath } from '../../../scripts/common/node/package-root.ts';
import { pagelab, scratchFolder, spawn } from '../../support/command.ts';
import { edited, GUIDED_LABS, MISTAKES } from './attempts.ts';
import { otherDesign } from './other-designs.ts';

describe.each(GUIDED_LABS)('in the lab %s', (name) => {
  test('the solution earns full marks, the starter names what is missing, and each mistake loses its own tests', async () => {
    const [lab, cwd] = [await openLab(name), scratchFolder()];
    const attempts = [lab.solution, lab.starter].map((kernel) => lab.ownFilesOf(kernel));
    attempts.push(...MISTAKES[name].map(({ edits }) => edited(lab, edits)));
    // With no stamp, wrong work would be graded on every edition that it fits.
    const stamp = { lab: name, edition: lab.edition.name };
    const patches = attempts.map((own, index) => [`work${index}.patch`, makePatch(attempts[1], own, stamp)]);
    writeFiles(cwd, Object.fromEntries(patches));
    const paths = patches.map(([path]) => path);
    const { submissions } = JSON.parse(pagelab(['grade', name, ...paths, '--json'], { cwd }).stdout);
    const [solution, starter, ...mistaken] = submissions.map(({ score, error, tests }) => {
      expect(error).toBeUndefined();
      return { score, failures: tests.filter(({ passed }) => !passed) };
    });

    expect(solution).toEqual({ score: 100, failures: [] });
    expect(starter.score).toBeLessThanOrEqual(20);
    for (const { message } of starter.failures) expect(message).toMatch(/\w+\.\w+ is not written yet/);
    for (const [index, { name: mistake, loses, keeps }] of MISTAKES[name].entries()) {
      const failed = mistaken[index].failures.map((failure) => failure.name);
      expect.soft(failed, mistake).toEqual(expect.arrayContaining(loses));
      expect
        .soft(
          failed.filter((each) => keeps.includes(each)),
          mistake,
        )
        .toEqual([]);
    }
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
