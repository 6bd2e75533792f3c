// Applies a patch from git diff, git format-patch or diff -u to the files that a lab lets a student change.

import { applyPatch, parsePatch, type StructuredPatch } from 'diff';
import { messageOf, UserError } from '../../host/user-error.ts';
import type { Files } from '../files.ts';
import { outsideTheLab } from './rules.ts';
import { leavesFolder } from './tree.ts';

const MAX_HUNKS = 2000;
/** From `git diff --color > file`. */
const COLOUR = /\p{Cc}\[[\d;]*m/gu;
const NO_FILE = '/dev/null';
const MAIL_START = /^From [\da-f]{40,64} /;
const HUNK_HEADER = /^@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@/;

/** One file's part of a patch, and the lines of the patch on which it and its hunks begin. */
interface Section {
  readonly line: number;
  readonly lines: string[];
  readonly hunkLines: number[];
}

/** Leaves out mail headers, commit messages and signatures, and keeps the line numbers that the parser would lose. */
function sectionsOf(text: string, name: string): Section[] {
  const lines = text.replace(COLOUR, '').replace(/\n$/, '').split('\n');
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

/** Whatever folders the student compared, the path that matters is the end of the name. */
function targetOf({ oldFileName, newFileName }: StructuredPatch, editable: readonly string[]): string {
  const names = [newFileName, oldFileName].flatMap((name) =>
    name && name !== NO_FILE ? name.replaceAll('\\', '/') : [],
  );
  const [name = ''] = names;
  if (leavesFolder(name)) throw new UserError(`it names ${name}, which is outside the lab's folder`);
  const bare = name.replace(/^([ab]|\.)\//, '');
  const matches = editable.filter((path) => `/${name}`.endsWith(`/${path}`) || path.endsWith(`/${bare}`));
  if (matches.length !== 1) throw new UserError(outsideTheLab(bare, editable));
  if (newFileName === NO_FILE) throw new UserError(`it deletes ${matches[0]}`);
  return matches[0];
}

/** PowerShell may garble what is not ASCII, and editors drop spaces at the ends of lines. */
const essence = (line: string | undefined): string | undefined => line?.replace(/[^ -~\t]+/g, '').trimEnd();

function applyOne(source: string, patch: StructuredPatch): string | false {
  return applyPatch(source, patch, { compareLine: (_, line, __, wanted) => essence(line) === essence(wanted) });
}

function applySection(files: Record<string, string>, section: Section, name: string): void {
  let place = section.line;
  try {
    const [patch] = parsePatch(`${section.lines.join('\n')}\n`);
    const path = targetOf(patch, Object.keys(files));
    if (patch.isRename || patch.isCopy) throw new UserError(`it renames or copies ${patch.oldFileName}`);
    if (patch.isBinary) throw new UserError(`it changes ${path} as a binary file; save that file as UTF-8`);
    if (patch.oldFileName === NO_FILE) throw new UserError(`it creates ${path}, which the starter already has`);
    const patched = applyOne(files[path], patch);
    if (patched !== false) return void (files[path] = patched);

    const index = Math.max(
      0,
      patch.hunks.findIndex((hunk) => applyOne(files[path], { ...patch, hunks: [hunk] }) === false),
    );
    place = section.hunkLines[index];
    const advice = 'was the patch made against the starter? `pagelab lab submit` makes one that is';
    throw new UserError(`this hunk does not apply to ${path}:${patch.hunks[index].oldStart}; ${advice}`);
  } catch (error) {
    throw new UserError(`${name}:${place}: ${messageOf(error)}`);
  }
}

/** `original` holds just the editable files. An empty patch changes none. */
export function applyPatchText(original: Files, text: string, name: string): Files {
  const sections = sectionsOf(text, name);
  if (sections.length === 0 && text.trim() !== '') {
    throw new UserError(`${name}:1: this is not a patch from git diff, git format-patch or diff -u`);
  }
  if (sections.reduce((sum, { hunkLines }) => sum + 1 + hunkLines.length, 0) > MAX_HUNKS) {
    throw new UserError(`${name} has more than the limit of ${MAX_HUNKS} hunks`);
  }
  const files = { ...original };
  for (const section of sections) applySection(files, section, name);
  return files;
}
