// A lab's handouts: its author's text, then the files and the rubric, which come from the definition and cannot drift.

import { join } from 'node:path';
import type { Files } from '../../common/files.ts';
import { readText } from '../../common/node/input-file.ts';
import { packagePath } from '../../common/node/package-root.ts';
import { wordsFor } from '../runner/counters.ts';
import { describeRule, isPattern } from '../runner/editable.ts';
import { casesOf } from './cases.ts';
import type { EditableFile, LimitDefinition, TestDefinition } from './definition.ts';
import { readHints } from './hints.ts';
import type { Lab } from './lab.ts';

const IN_A_FOLDER = `## Check and submit

In this folder, \`pagelab lab check\` checks your types and runs the visible tests. \`--only TEST\` runs one, \`--watch\` runs
them at each save, and \`--report FILE.html\` draws the run. There is no build step. A failure comes with its cause, the last
calls of your functions, what you wrote with \`console.log\`, and the command that opens the debugger on that very run.

\`pagelab debug --test TEST\` steps your kernel's source, forwards and backwards, and in VS Code F5 debugs a test. The tests'
programs are in \`tests/\`, and any that call your code directly in \`probes/\`. \`pagelab run --audit --kernel . PROGRAM\` runs
any program on your kernel. If the language is new to you, read [TypeScript for a C programmer](TYPESCRIPT.md) first.

\`pagelab lab submit\` writes the patch to hand in. It holds what is in your files, committed or not.
`;

const IN_THE_PAGE = `## Check and submit

**Check** runs the visible tests. A failure comes with its cause, the last calls of your functions, what you wrote with
\`console.log\`, and a button that opens the debugger on that very run. **Run** and **Debug** put any program on your kernel.
The debugger's commands are typed in the console.
If the language is new to you, read [TypeScript for a C programmer](TYPESCRIPT.md) first.

**Download patch** gives the file to hand in. Your mark comes from your instructor's grader, and not from this page.
`;

/** What differs between a student's folder and the page of `pagelab web`. */
const WORDS = {
  folder: {
    howToWork: IN_A_FOLDER,
    hints: 'If you are stuck, `pagelab lab hint` gives one hint at a time. They cost no marks.\n',
    stage: '`pagelab lab check --stage N` runs its tests and the earlier ones.',
  },
  page: {
    howToWork: IN_THE_PAGE,
    hints: 'If you are stuck, open the hints below, one at a time. They cost no marks.\n',
    stage: 'Choose a stage beside Check, to run its tests and the earlier ones.',
  },
};

const RULES = `A test earns its points if the programs print what they should, the auditor finds nothing, and the machine's counters
stay within the limits. Any design that does so earns full marks. The grader uses other seeds. Work is the kernel's
calls and turns of loops.`;

export const stageFile = (stage: number): string => `stage-${stage}.md`;

/** The author's own pages, by their names in the lab's folder. */
export const pagesOf = ({ definition }: Lab): string[] => [
  'handout.md',
  ...(definition.stages ?? []).map((_, index) => stageFile(index + 1)),
];

function describeLimit({ counter, times, plus, atLeast, growth }: LimitDefinition, reference: string): string {
  if (growth) return `${wordsFor(counter)} at the larger size ≤ ${growth} × at the smaller${plus ? ` + ${plus}` : ''}`;
  const parts = [times && `${times} × the ${reference}'s`, plus].filter(Boolean);
  return parts.length > 0
    ? `${wordsFor(counter)} ${atLeast ? '≥' : '≤'} ${parts.join(' + ')}`
    : `no ${wordsFor(counter)}`;
}

function rubric(lab: Lab, tests: readonly TestDefinition[]): string {
  const cell = (text: string): string => text.replaceAll('|', '\\|');
  const reference = lab.hasSolution ? 'reference' : 'starter';
  const limitsOf = (test: TestDefinition): string =>
    [...new Set(casesOf(test).flatMap(({ limits }) => limits.map((limit) => describeLimit(limit, reference))))].join(
      '; ',
    );
  const rows = tests
    .filter((test) => !test.private)
    .map((test) => `| \`${test.name}\` | ${test.points} | ${cell(test.title)} | ${limitsOf(test)} |`);
  const hidden = tests.filter((test) => test.private).reduce((sum, { points }) => sum + points, 0);
  if (hidden > 0) rows.push(`| private tests | ${hidden} | run only by the grader | |`);
  return `## Rubric\n\n${RULES}\n\n| test | points | what it shows | limits |\n|---|--:|---|---|\n${rows.join('\n')}\n`;
}

function filesToEdit(lab: Lab): string {
  const isHandedOut = ({ path, blank }: EditableFile): boolean =>
    !blank || lab.editable.some((own) => own.startsWith(path.split('*')[0]));
  const files = lab.definition.files.filter(isHandedOut);
  const items = files.map((file) => {
    const names = Object.keys(file.parts ?? {}).map((name) => `\`${name}\``);
    return `- ${describeRule(file).replace(/kernel[^\s,)]*/g, '`$&`')}${names.length > 0 ? `: ${names.join(', ')}` : ''}\n`;
  });
  const rule = files.some(({ path }) => isPattern(path))
    ? 'Add, change, split and delete files here as you like, and leave all else as it is.'
    : 'Change anything in these files, and nothing in the rest of the kernel. Each missing part has a `TODO`.';
  return `## Files to edit\n\n${rule}\n\n${items.join('')}`;
}

function stageTable(stages: readonly string[], howToCheck: string): string {
  const rows = stages.map((title, index) => `${index + 1}. [${title}](${stageFile(index + 1)})\n`);
  return `## Stages\n\nEach builds on your own code for the one before. ${howToCheck}\n\n${rows.join('')}`;
}

/** By their names in a student's folder. */
export function handoutsOf(lab: Lab, place: keyof typeof WORDS = 'folder'): Files {
  const words = WORDS[place];
  const { stages, tests } = lab.definition;
  const [main, ...ofStages] = pagesOf(lab).map((name) => `${readText(join(lab.folder, name)).trim()}\n`);
  const hints = readHints(lab.folder).length > 0 ? [words.hints] : [];
  const ending = stages ? stageTable(stages, words.stage) : rubric(lab, tests);
  const stagePages = ofStages.map((text, index) => [
    stageFile(index + 1),
    `${text}\n${rubric(
      lab,
      tests.filter(({ stage }) => stage === index + 1),
    )}`,
  ]);
  return {
    'README.md': [main, filesToEdit(lab), words.howToWork, ...hints, ending].join('\n'),
    ...Object.fromEntries(stagePages),
    'TYPESCRIPT.md': readText(packagePath('scripts/course/labs/typescript/README.md')),
  };
}
