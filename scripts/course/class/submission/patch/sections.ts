// Tells a patch from other text, and splits it into the parts for each file.

import { UserError } from '../../../../common/user-error.ts';

const MAIL_START = /^From [\da-f]{40,64} /;
const HUNK_HEADER = /^@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@/;

/** From `git diff --color > file`. */
const withoutColour = (text: string): string => text.replace(/\p{Cc}\[[\d;]*m/gu, '');

export const holdsPatch = (text: string): boolean => /^--- .*\n\+\+\+ .*\n@@ /m.test(withoutColour(text));

/** Unlike notes that only quote one. */
export const startsLikePatch = (text: string): boolean =>
  /^\s*(# pagelab: |diff |--- |From [\da-f]{40}|commit [\da-f]{40}|Index: |Only in )/.test(
    withoutColour(text.slice(0, 1000)),
  );

/** One file's part of a patch, and the lines of the patch on which it and its hunks begin. */
export interface Section {
  readonly line: number;
  readonly lines: string[];
  readonly hunkLines: number[];
}

/** Leaves out mail headers, commit messages and signatures, and keeps the line numbers that the parser would lose. */
export function sectionsOf(text: string, name: string): Section[] {
  const lines = withoutColour(text).replace(/\n$/, '').split('\n');
  const sections: Section[] = [];
  let current: Section | undefined;
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at];
    const header = HUNK_HEADER.exec(line);
    const namesFiles = line.startsWith('--- ') && lines[at + 1]?.startsWith('+++ ');
    if (line.startsWith('diff --git ') || (namesFiles && (!current || current.hunkLines.length > 0))) {
      sections.push((current = { line: at + 1, lines: [], hunkLines: [] }));
    }
    if (MAIL_START.test(line) || line === '-- ') current = undefined;
    if (header && !current) throw new UserError(`${name}:${at + 1}: this hunk has no --- and +++ lines above it`);
    if (header) current!.hunkLines.push(at + 1);
    if (current && (header || current.hunkLines.length === 0)) current.lines.push(line);
    else if (current && /^[-+]/.test(line))
      throw new UserError(`${name}:${at + 1}: the hunk is longer than its @@ line says`);
    if (!header) continue;

    let [before, after] = [Number(header[1] ?? 1), Number(header[2] ?? 1)];
    while (before > 0 || after > 0 || lines[at + 1]?.startsWith('\\')) {
      // Editors and mail programs strip the space from an empty line of context.
      const next = lines[++at] === '' ? ' ' : lines[at];
      if (!/^[-+ \\]/.test(next ?? ''))
        throw new UserError(`${name}:${at + 1}: the hunk is shorter than its @@ line says`);
      if (next[0] === ' ' || next[0] === '-') before--;
      if (next[0] === ' ' || next[0] === '+') after--;
      current!.lines.push(next);
    }
  }
  return sections;
}
