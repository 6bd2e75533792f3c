// `pagelab lab new` and `pagelab lab validate`, for instructors who write their own labs.

import { basename, join, resolve } from 'node:path';
import { readText } from '../../host/input-file.ts';
import { UserError } from '../../host/user-error.ts';
import { type Files, pick, readOverlay } from '../files.ts';
import { DEFAULT_TIMEOUT, gradeFiles } from '../grading/grade.ts';
import { handoutOf } from './handout.ts';
import type { Lab } from './lab.ts';
import { writeNewFolder } from './new-folder.ts';
import { programSources } from './programs.ts';
import { DEFAULT_GRADING_SEED, prepareSuite, programsOf } from './suite.ts';

/** The most that an untouched starter should earn. */
const FREE_SHARE = 0.2;

const moved = (files: Files, from: string, to: string): Files =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [to + path.slice(from.length), text]));

/** Every file of a lab, with its own copy of each shared program. */
export function filesOfLab(lab: Lab): Files {
  const programs = programsOf(lab.definition.tests).map((name) =>
    moved(programSources(lab, name), 'tests/', 'programs/'),
  );
  return {
    'lab.json': `${JSON.stringify(lab.definition, null, 2)}\n`,
    'handout.md': readText(join(lab.folder, 'handout.md')),
    ...Object.assign({}, ...programs),
    ...moved(readOverlay(join(lab.folder, 'starter')), '', 'starter/'),
    ...moved(readOverlay(join(lab.folder, 'solution')), '', 'solution/'),
  };
}

/** A working copy of `model`, under the folder's name, with at least one private test to go by. */
export function newLab(model: Lab, folder: string): void {
  const words = basename(resolve(folder))
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? ['lab'];
  const tests = [...model.definition.tests];
  if (!tests.some((test) => test.private)) tests.push({ ...tests.at(-1)!, name: 'a-private-test', private: true });
  const definition = { ...model.definition, name: words.join('-').slice(0, 60), tests };
  writeNewFolder(folder, filesOfLab({ ...model, definition }));
}

/** Returns a line of good news, or throws a UserError. */
export async function validateLab(lab: Lab): Promise<string> {
  handoutOf(lab);
  const suite = await prepareSuite(lab, DEFAULT_GRADING_SEED, 'all');
  const [solution, starter] = await Promise.all(
    [lab.solution, lab.starter].map((kernel) => gradeFiles(suite, kernel, pick(kernel, lab.editable), DEFAULT_TIMEOUT)),
  );
  const failed = solution.tests.find(({ passed }) => !passed);
  if (failed) throw new UserError(`the solution fails the test ${failed.name}: ${failed.message}`);
  if (starter.error) throw new UserError(`the starter does not load: ${starter.error}`);
  if (starter.score > FREE_SHARE * starter.maxScore) {
    const free = starter.tests.filter(({ passed }) => passed).map(({ name }) => name);
    throw new UserError(`the untouched starter earns ${starter.score} of ${starter.maxScore}, from ${free.join(', ')}`);
  }
  return `${lab.definition.name} is sound: the solution earns ${solution.score} of ${solution.maxScore}, and the starter ${starter.score}.`;
}
