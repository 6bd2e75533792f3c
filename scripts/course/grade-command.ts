// `pagelab grade`

import { type Command, Option } from 'commander';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { checkOutputs, OutputFile, writeWhole } from '../host/output-file.ts';
import { printable } from '../host/terminal.ts';
import { UserError } from '../host/user-error.ts';
import { digestOf, makeFolder } from './files.ts';
import { seedOption, timeoutOption, wholeOption } from './flags.ts';
import { gradeAll } from './grading/batch.ts';
import { prepareExam } from './grading/exam.ts';
import type { NamedGrade } from './grading/grade.ts';
import { Journal } from './grading/journal.ts';
import { openLab } from './lab/lab.ts';
import { DEFAULT_GRADING_SEED } from './lab/suite.ts';
import { feedbackFor } from './reports/feedback.ts';
import { classTable, gradebook, junitXml } from './reports/instructor.ts';
import { autolabLine, gradescopeResults } from './reports/services.ts';
import { listSubmissions, oneSubmission } from './submission/roster.ts';

interface GradeFlags {
  readonly seed: number;
  readonly jobs?: number;
  readonly timeout: number;
  readonly json?: boolean;
  readonly csv?: string;
  readonly junit?: string;
  readonly feedback?: string;
  readonly gradescope?: string;
  readonly autolab?: boolean;
  readonly quiet?: boolean;
}

export function define(command: Command): void {
  command
    .argument('<LAB>', 'a bundled lab, or the folder of your own')
    .argument('<SUBMISSION...>', 'a patch, a folder or a zip file, or a folder of them for a whole class')
    .addOption(seedOption('fixes every test; choose one that students do not know').default(DEFAULT_GRADING_SEED))
    .addOption(wholeOption('-j, --jobs <N>', 'submissions at a time (default: one for each core)', 1, 256))
    .addOption(timeoutOption())
    .option('-q, --quiet', 'show no progress')
    .optionsGroup('Reports:')
    .option('--json', 'print JSON in place of the table')
    .option('--csv <FILE>', 'write a gradebook')
    .option('--junit <FILE>', 'write JUnit XML')
    .option('--feedback <DIR>', 'write NAME.txt for each student')
    .option('--gradescope <FILE>', "write one submission's results.json")
    .addOption(new Option('--autolab', "print one submission's feedback, then Autolab's line").conflicts('json'))
    .addHelpText('after', '\nAn interrupted batch goes on where it stopped when you give the same command again.')
    .action(grade);
}

function progressOf(count: number): (grade: NamedGrade, wasResumed: boolean) => void {
  let done = 0;
  return ({ name, score, maxScore }, wasResumed) => {
    const note = wasResumed ? ' (from the interrupted batch)' : '';
    process.stderr.write(
      `[${++done}/${count}] ${printable(name).replaceAll('\n', ' ')}: ${score}/${maxScore}${note}\n`,
    );
  };
}

async function grade(labName: string, paths: string[], flags: GradeFlags): Promise<void> {
  const { seed, timeout, jobs = availableParallelism(), feedback } = flags;
  const lab = await openLab(labName);
  const { name } = lab.definition;
  const outputs = [flags.csv, flags.junit, flags.gradescope];
  const isForService = flags.gradescope !== undefined || flags.autolab;
  if (isForService && paths.length > 1) throw new UserError('--gradescope and --autolab take one submission');
  const entries = isForService
    ? paths.map(oneSubmission)
    : listSubmissions(
        paths,
        lab.editable,
        [...outputs, feedback].flatMap((path) => path ?? []),
      );
  const feedbackPaths = feedback === undefined ? [] : entries.map((entry) => join(feedback, `${entry.name}.txt`));
  checkOutputs(
    [...outputs, ...feedbackPaths],
    [...paths, ...entries.map(({ path }) => path), join(lab.folder, 'lab.json')],
  );

  // Opened now, so that a bad path does not come to light after the whole class has been graded.
  if (feedback !== undefined) makeFolder(feedback);
  const [csv, junit, gradescope] = outputs.map((path) => (path === undefined ? undefined : new OutputFile(path)));
  for (const [signal, status] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const)
    process.once(signal, () => process.exit(status));

  const exam = await prepareExam(lab, seed);
  const { suite } = exam;
  const isBatch = entries.length > 1;
  const journal = isBatch
    ? new Journal(digestOf([suite, lab.starter, timeout, paths.map((path) => resolve(path))]))
    : undefined;
  const onGraded = isBatch && !flags.quiet ? progressOf(entries.length) : undefined;
  const grades = await gradeAll(lab, exam, entries, { jobs, timeout, journal, onGraded });

  csv?.write(gradebook(grades));
  junit?.write(junitXml(name, grades));
  gradescope?.write(gradescopeResults(grades[0]));
  for (const file of [csv, junit, gradescope]) file?.commit();
  feedbackPaths.forEach((path, index) => writeWhole(path, feedbackFor(grades[index])));
  journal?.discard();

  if (flags.json)
    process.stdout.write(`${JSON.stringify({ version: 1, lab: name, seed, submissions: grades }, null, 2)}\n`);
  else if (flags.autolab)
    process.stdout.write(feedbackFor(grades[0]) + autolabLine(grades[0], suite.rankBy !== undefined));
  else process.stdout.write((isBatch ? '' : `${feedbackFor(grades[0])}\n`) + classTable(grades));
}
