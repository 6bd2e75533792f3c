// `pagelab grade`

import { type Command, InvalidArgumentError, Option } from 'commander';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { printable } from '../common/text.ts';
import { UserError } from '../common/user-error.ts';
import { digestOf } from '../common/node/folders.ts';
import type { NamedGrade } from './runner/grade.ts';
import { seedOption, timeoutOption, wholeOption } from './flags.ts';
import { gradeAll, type Result } from './class/batch.ts';
import { prepareExam } from './class/exam.ts';
import { Journal } from './class/journal.ts';
import { openLab } from './definition/lab.ts';
import { DEFAULT_GRADING_SEED } from './definition/suite.ts';
import { classTable } from './class/reports/instructor.ts';
import { layoutNotes, letterFor, nobodysIn, openQuestions, warningNotes } from './class/reports/notes.ts';
import { openOutputs, type OutputFlags, outputPaths } from './class/reports/outputs.ts';
import { autolabFeedback, autolabLine } from './class/reports/services.ts';
import { type Layout, LAYOUTS } from './class/submission/download/entry.ts';
import { type Listing, listStudents } from './class/submission/download/list.ts';

type GradeFlags = OutputFlags & {
  readonly stage?: number;
  readonly jobs?: number;
  readonly timeout?: number;
  readonly layout?: Layout;
  readonly choose?: string[];
  readonly json?: boolean;
  readonly autolab?: boolean;
  readonly showPrivate?: boolean;
  readonly quiet?: boolean;
};

function positive(text: string): number {
  if (!/^\d*\.?\d+$/.test(text) || Number(text) === 0) throw new InvalidArgumentError('It must be a number above 0.');
  return Number(text);
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const MORE_HELP = `
Example:
  pagelab grade clock submissions.zip --seed 2718 --roster export.csv --gradebook upload.csv

If the grader is in doubt, it gives no mark and prints the option that answers its question.
If a batch is interrupted, give the same command again. The batch goes on where it stopped.`;

export function define(command: Command): void {
  command
    .argument('<LAB>', 'the name of a bundled lab, or the folder of your own lab')
    .argument(
      '<SUBMISSION...>',
      "a course system's download, a folder of students, or one student's patch, folder or archive",
    )
    .addOption(
      seedOption('make the tests from this seed; choose one that students do not know').default(DEFAULT_GRADING_SEED),
    )
    .addOption(wholeOption('--stage <N>', "run only the tests of a project's stages 1 to N", 1, 20))
    .addOption(
      wholeOption('-j, --jobs <N>', 'grade this many submissions at a time (default: one for each core)', 1, 256),
    )
    .addOption(timeoutOption())
    .option('-q, --quiet', 'do not show progress')
    .optionsGroup("Answers to the grader's questions:")
    .addOption(new Option('--layout <KIND>', 'say what each SUBMISSION is').choices(Object.keys(LAYOUTS)))
    .option('--choose <NAME/PATH>', "say which of a student's answers counts; may be repeated", collect)
    .option(
      '--match <NAME=ID>',
      'give the mark of submission NAME to the student with this id; may be repeated',
      collect,
    )
    .optionsGroup('Your gradebook:')
    .option('--roster <FILE>', 'read the gradebook that Canvas, Moodle or Blackboard exported')
    .option('--gradebook <FILE>', 'write a copy of that gradebook with the marks, for you to upload')
    .option('--column <NAME>', 'put the marks in this column (default: the one named like the lab)')
    .option('--points <N>', "make full marks N (default: the column's points)", positive)
    .optionsGroup('Reports:')
    .option('--report <FILE>', 'write an HTML page about the class')
    .option('--feedback <DIR>', 'write NAME.txt for each student')
    .option('--json', 'print JSON in place of the table')
    .option('--csv <FILE>', "write every test's score, for a spreadsheet")
    .option('--junit <FILE>', 'write JUnit XML')
    .option('--gradescope <FILE>', "write one submission's results.json for Gradescope")
    .addOption(new Option('--autolab', "print one submission's feedback and score for Autolab").conflicts('json'))
    .option('--show-private', 'with --autolab, also say which private tests passed')
    .addHelpText('after', MORE_HELP)
    .action(grade);
}

function progressOf(count: number): (grade: NamedGrade, wasResumed: boolean) => void {
  let done = 0;
  return ({ name, score, maxScore }, wasResumed) => {
    const note = wasResumed ? ' (from the interrupted batch)' : '';
    process.stderr.write(`[${++done}/${count}] ${printable(name)}: ${score}/${maxScore}${note}\n`);
  };
}

const asText = (lines: readonly string[]): string => printable(lines.map((line) => `${line}\n`).join(''));

function checkFlags(paths: readonly string[], flags: GradeFlags, isForService: boolean): void {
  if (isForService && paths.length > 1) throw new UserError('--gradescope and --autolab take only one submission');
  if ((flags.roster === undefined) !== (flags.gradebook === undefined)) {
    throw new UserError("give both --roster, your course system's export, and --gradebook, the new file to write");
  }
  if (flags.roster === undefined && (flags.column ?? flags.points ?? flags.match) !== undefined) {
    throw new UserError('--column, --points and --match need --roster and --gradebook');
  }
}

function checkChoices(choices: readonly string[], { entries }: Listing): void {
  const stray = choices.find((choice) => !entries.some(({ name }) => choice.startsWith(`${name}/`)));
  if (stray) throw new UserError(`--choose ${stray}: it must start with the name of a submission and a slash`);
}

function asJson(lab: string, { seed, stage }: GradeFlags, listing: Listing, submissions: readonly Result[]): string {
  const layouts = listing.downloads.map(({ path, layout, entries }) => ({ path, layout, students: entries.length }));
  return `${JSON.stringify({ version: 1, lab, seed, stage, layouts, nobodys: nobodysIn(listing), submissions }, null, 2)}\n`;
}

async function grade(labName: string, paths: string[], flags: GradeFlags): Promise<void> {
  const { seed, stage, timeout, jobs = availableParallelism(), choose: choices = [] } = flags;
  const isForService = flags.gradescope !== undefined || flags.autolab === true;
  checkFlags(paths, flags, isForService);
  const lab = await openLab(labName);
  const ownFiles = outputPaths(flags).concat(flags.roster ?? []);
  const listing = await listStudents(lab, paths, { layout: isForService ? 'one' : flags.layout, ownFiles });
  const { entries } = listing;
  checkChoices(choices, listing);
  const writeOutputs = await openOutputs(lab, listing, flags);
  for (const [signal, status] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const)
    process.once(signal, () => process.exit(status));

  const exam = await prepareExam(lab, seed, stage);
  if (!flags.json && !isForService) process.stdout.write(`${asText(layoutNotes(listing))}\n`);
  const isBatch = entries.length > 1;
  const journal = isBatch
    ? new Journal(digestOf([exam.suite, lab.starter, timeout, paths.map((path) => resolve(path))]))
    : undefined;
  const onGraded = isBatch && !flags.quiet ? progressOf(entries.length) : undefined;
  const batch = await gradeAll(lab, exam, entries, { jobs, timeout, choices, journal, onGraded });
  const { results } = batch;
  const notes = [...openQuestions(listing, results), ...(await writeOutputs(batch))];
  journal?.discard();

  if (flags.json) {
    process.stdout.write(asJson(lab.definition.name, flags, listing, results));
    process.stderr.write(asText([...(isBatch && !flags.quiet ? layoutNotes(listing) : []), ...notes]));
  } else if (flags.autolab) {
    process.stdout.write(autolabFeedback(results[0], flags.showPrivate ?? false));
    process.stdout.write(autolabLine(results[0], exam.suite.rankBy !== undefined));
  } else {
    const closing = [...(isBatch ? warningNotes(results) : []), ...notes];
    process.stdout.write((isBatch ? '' : `${letterFor(results[0])}\n`) + classTable(results));
    if (closing.length > 0) process.stdout.write(`\n${asText(closing)}`);
  }
}
