// A lab's handout: its author's text, then the files and the rubric, which come from the definition and cannot drift.

import { join } from 'node:path';
import { readText } from '../../host/input-file.ts';
import { wordsFor } from '../sandbox/counters.ts';
import type { TestDefinition } from './definition.ts';
import type { Lab } from './lab.ts';

const HOW_TO_WORK = `## Check and submit

In this folder, \`pagelab lab check\` runs the visible tests, and \`pagelab lab check --only TEST\` runs one. There is no
build step. Each failure comes with its cause and the command that opens the debugger on that very run. The tests'
programs are in \`tests/\`. \`pagelab run --audit --kernel . PROGRAM\` runs any program on your kernel, and there
\`console.log\` works; under the tests it prints nothing.

\`pagelab lab submit\` writes the patch to hand in. It holds what is in your files, committed or not.
`;

function describeLimits({ limits = [] }: TestDefinition): string[] {
  return limits.map(({ counter, times, plus }) => {
    const parts = [times && `${times} × the reference's`, plus].filter(Boolean);
    return parts.length > 0 ? `${wordsFor(counter)} ≤ ${parts.join(' + ')}` : `no ${wordsFor(counter)}`;
  });
}

function rubric({ tests }: Lab['definition']): string {
  const cell = (text: string): string => text.replaceAll('|', '\\|');
  const rows = tests
    .filter((test) => !test.private)
    .map((test) => `| \`${test.name}\` | ${test.points} | ${cell(test.title)} | ${describeLimits(test).join('; ')} |`);
  const hidden = tests.filter((test) => test.private).reduce((sum, { points }) => sum + points, 0);
  if (hidden > 0) rows.push(`| private tests | ${hidden} | run only by the grader | |`);
  return `## Rubric

A test earns its points if the programs print what they should, the auditor finds nothing, nothing leaks, and the
machine's counters stay within the limits. Any design that does so earns full marks. The grader uses other seeds.

| test | points | what it shows | limits |
|---|--:|---|---|
${rows.join('\n')}
`;
}

export function handoutOf({ folder, definition }: Lab): string {
  const files = definition.files.map(({ path, parts = {} }) => {
    const names = Object.keys(parts).map((name) => `\`${name}\``);
    return `- \`${path}\`${names.length > 0 ? `: ${names.join(', ')}` : ''}\n`;
  });
  const rule = 'Change anything in these files, and nothing in the rest of the kernel. Each missing part has a `TODO`.';
  const sections = [
    `${readText(join(folder, 'handout.md')).trim()}\n`,
    `## Files to edit\n\n${rule}\n\n${files.join('')}`,
  ];
  return [...sections, HOW_TO_WORK, rubric(definition)].join('\n');
}
