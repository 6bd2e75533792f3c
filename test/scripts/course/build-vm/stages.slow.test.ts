import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_GRADING_SEED, prepareSuite } from '../../../../scripts/course/definition/suite.ts';
import { gradeFiles } from '../../../../scripts/course/runner/node/sandbox.ts';
import { packagePath } from '../../../../scripts/common/node/package-root.ts';
import { upToStage } from '../../../../scripts/course/runner/suite.ts';
import { spawn } from '../../../support/command.ts';
import { answerAt, folderWith, openProject, secondAnswer } from './answers.ts';

const TIMEOUT = 300;
const lab = await openProject();
const suite = await prepareSuite(lab, DEFAULT_GRADING_SEED, 'all');
const ownAt = (stage: number) => (stage === 0 ? lab.ownFilesOf(lab.starter) : answerAt(lab, stage));

test.each([
  ["the kernel's own memory system", lab.ownFilesOf(lab.solution)],
  ['an answer written from the handouts alone', secondAnswer(lab)],
])('%s earns full marks', async (_, own) => {
  const { tests } = await gradeFiles(suite, lab.given, own, TIMEOUT);
  expect(tests.filter(({ passed }) => !passed)).toEqual([]);
});

test.each([0, 1, 2, 3, 4, 5, 6])('the work of %i stages passes their tests, and none of the next', async (stage) => {
  const tried = upToStage(suite, Math.min(stage + 1, 6));
  const { error, tests } = await gradeFiles(tried, lab.given, ownAt(stage), TIMEOUT);
  expect(error).toBeUndefined();
  expect(tests.filter(({ passed }, index) => passed !== tried.tests[index].stage <= stage)).toEqual([]);
});

test.each([0, 6])('after %i stages the kernel passes the type checker', (stage) => {
  const folder = folderWith(lab, ownAt(stage));
  const config = { extends: packagePath('tsconfig.json'), compilerOptions: { types: [] }, include: ['kernel'] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  const checked = spawn(process.execPath, [packagePath('node_modules/typescript/bin/tsc'), '-p', folder]);
  expect(checked).toMatchObject({ status: 0, stdout: '' });
});
