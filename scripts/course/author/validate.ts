// `pagelab lab validate`: whether a lab's tests give right work full marks, and how much wrong work they let through.

import { availableParallelism } from 'node:os';
import type { Files } from '../../common/files.ts';
import { UserError } from '../../common/user-error.ts';
import type { Grade } from '../runner/grade.ts';
import type { Suite } from '../runner/suite.ts';
import { gradeFiles } from '../runner/node/sandbox.ts';
import { mutantsOf, withEmptyBodies } from './mutants.ts';
import { survivorsOf } from './survivors.ts';
import { readOwnFiles } from '../class/submission/read.ts';
import { handoutsOf } from '../definition/handout.ts';
import type { Lab } from '../definition/lab.ts';
import { DEFAULT_GRADING_SEED, prepareSuite } from '../definition/suite.ts';

export interface ValidateFlags {
  readonly solution?: string;
  readonly mutants: boolean;
  readonly jobs?: number;
}

/** The most that no work should earn. */
const FREE_SHARE = 0.2;

/** Says what it earns at the first stage, if any, at which that is too much. */
function excessOf({ tests }: Grade, suite: Suite): string | undefined {
  for (const stage of [...new Set(suite.tests.map((test) => test.stage ?? 0))].sort((a, b) => a - b)) {
    const counted = tests.filter((_, index) => (suite.tests[index].stage ?? 0) <= stage);
    const [score, most] = (['score', 'maxScore'] as const).map((key) =>
      counted.reduce((sum, test) => sum + test[key], 0),
    );
    const free = counted.filter(({ passed }) => passed).map(({ name }) => name);
    if (score > FREE_SHARE * most)
      return `${score} of ${most}${stage > 0 ? ` at stage ${stage}` : ''}, from ${free.join(', ')}`;
  }
  return undefined;
}

async function describeMutants(lab: Lab, suite: Suite, answer: Files, jobs: number): Promise<string> {
  const mutants = mutantsOf(answer, lab.starter);
  const show = (text: string): unknown => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
  const onTried = (count: number): unknown =>
    show(count < mutants.length ? `mutant ${count} of ${mutants.length}` : '');
  const survivors = await survivorsOf(mutants, { ...lab.given, ...answer }, suite, { jobs, onTried });
  const count = `${survivors.length} of ${mutants.length} one-line mutants earn full marks`;
  if (survivors.length === 0) return `${count}.`;
  const lines = survivors.map(({ path, line, change }) => `  ${path}:${line}: ${change}`);
  return [`${count}. Each is either harmless, or shows that a test is missing:`, ...lines].join('\n');
}

/** A lab that cannot be handed out is a UserError. A weak one is only described. */
export async function validateLab(lab: Lab, flags: ValidateFlags, say: (text: string) => void): Promise<void> {
  const { name } = lab.definition;
  handoutsOf(lab);
  const suite = await prepareSuite(lab, DEFAULT_GRADING_SEED, 'all');
  const grade = (own: Files): Promise<Grade> => gradeFiles(suite, lab.given, own);

  const starter = await grade(lab.ownFilesOf(lab.starter));
  if (starter.error) throw new UserError(`the starter does not load: ${starter.error}`);
  const unearned = excessOf(starter, suite);
  if (unearned) throw new UserError(`the untouched starter earns ${unearned}`);
  if (!lab.hasSolution && flags.solution === undefined) {
    return say(
      `The starter of ${name} earns ${starter.score} of ${starter.maxScore}. Give --solution to learn whether full marks can be earned.`,
    );
  }

  const answer = flags.solution === undefined ? lab.ownFilesOf(lab.solution) : await readOwnFiles(lab, flags.solution);
  const [solution, empty] = await Promise.all([grade(answer), grade(withEmptyBodies(answer, lab.starter))]);
  if (solution.error) throw new UserError(`the solution does not load: ${solution.error}`);
  const failed = solution.tests.find(({ passed }) => !passed);
  if (failed) throw new UserError(`the solution fails the test ${failed.name}: ${failed.message}`);
  say(
    `${name} is sound: the solution earns ${solution.score} of ${solution.maxScore}, and the starter ${starter.score}.`,
  );
  const excess = excessOf(empty, suite);
  say(excess ? `Its tests are weak: empty bodies earn ${excess}.` : `Empty bodies earn ${empty.score}.`);
  if (flags.mutants) say(await describeMutants(lab, suite, answer, flags.jobs ?? availableParallelism()));
}
