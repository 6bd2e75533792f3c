import { strToU8, zipSync } from 'fflate';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { digestOf, writeFiles } from '../../../scripts/course/files.ts';
import { makePatch } from '../../../scripts/course/submission/make-patch.ts';
import { readSubmission } from '../../../scripts/course/submission/read.ts';
import { listSubmissions } from '../../../scripts/course/submission/roster.ts';
import { scratchFolder } from '../../support/command.ts';

const FILE = 'kernel/vm/a.ts';
const lab = { editable: [FILE], starter: { [FILE]: 'one\n\ntwo\n-- three\n', 'kernel/b.ts': 'x\ny\n' } };
const answer = { [FILE]: 'one\n\nzwei – 2\n' };
const patch = makePatch({ [FILE]: lab.starter[FILE] }, answer);
const hunk = patch.slice(patch.indexOf('@@'));
const mail = (diff: string) =>
  `From ${'a'.repeat(40)} Mon Sep 17 00:00:00 2001\nSubject: [PATCH] x\n\n- a point\n---\n a.ts | 2 +-\n\n${diff}-- \n2.39.5\n\n`;
const zip = (files: Record<string, string>) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));

function folderOf(files: Record<string, string | Uint8Array>) {
  const folder = scratchFolder();
  writeFiles(folder, files);
  return folder;
}
const readFile = (content: string | Uint8Array) =>
  readSubmission(lab, join(folderOf({ 's.patch': content }), 's.patch'));

describe('a submission reads the same', () => {
  const halfway = { [FILE]: 'one\n\ntwo\n' };
  const series = [mail(makePatch({ [FILE]: lab.starter[FILE] }, halfway)), mail(makePatch(halfway, answer))];

  test.each([
    ['git diff', patch],
    ['CRLF', patch.replaceAll('\n', '\r\n')],
    ["PowerShell's UTF-16", Buffer.from(`\ufeff${patch.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['stripped trailing spaces', patch.replace(/ +$/gm, '')],
    ['colours', patch.replace(/^[-+].*/gm, '\x1b[31m$&\x1b[m')],
    ['format-patch', mail(patch)],
    ['two commits in one file', series.join('')],
    [
      'diff -ru',
      `Only in mine: x\ndiff -ru old/${FILE} mine/${FILE}\n--- old/${FILE}\t2026-01-01\n+++ mine/${FILE}\t2026-01-02\n${hunk}`,
    ],
    ['diff -u of one file', `--- a.ts.orig\n+++ a.ts\n${hunk}`],
    [
      'a zipped folder',
      zip({ [`me/${FILE}`]: answer[FILE], 'me/kernel/b.ts': 'x\r\ny\r\n', '__MACOSX/me/kernel/._b.ts': '?' }),
    ],
    ['a zip file with backslashes', zip({ 'kernel\\vm\\a.ts': answer[FILE] })],
    ['a zipped patch', zip({ 'notes.txt': '', 'work.diff': patch })],
  ])('as %s', async (_, content) => {
    expect(await readFile(content)).toEqual(answer);
  });

  test.each([
    ['a folder', { ...lab.starter, ...answer }],
    ['loose files', { 'a.ts': answer[FILE] }],
    ['a series of patches', { '0001-x.patch': series[0], '0002-y.patch': series[1] }],
    [
      'a folder from another release',
      {
        ...answer,
        'kernel/b.ts': 'older',
        '.pagelab/folder.json': JSON.stringify({ digests: { 'kernel/b.ts': digestOf('older') } }),
      },
    ],
  ])('as %s', async (_, files) => {
    expect(await readSubmission(lab, folderOf(files))).toEqual(answer);
  });
});

test('an empty patch is the starter', async () => {
  expect(await readFile('')).toEqual({ [FILE]: lab.starter[FILE] });
});

describe('a submission is refused, with the place,', () => {
  test.each([
    ['when a hunk does not apply', patch.replace('-two', '-deux'), `s.patch:4: this hunk does not apply to ${FILE}:1`],
    ['when it is cut short', patch.slice(0, patch.indexOf('-two')), 's.patch:7: the hunk is shorter'],
    ['when a line was added by hand', `${patch}+more\n`, 's.patch:10: the hunk is longer'],
    [
      'for a file outside the list',
      patch + patch.replaceAll(FILE, 'kernel/b.ts'),
      's.patch:10: it touches kernel/b.ts',
    ],
    ['for a path that leaves the folder', patch.replaceAll(FILE, `../../${FILE}`), "outside the lab's folder"],
    ['when it is no patch', 'Dear professor,\n', 's.patch:1: this is not a patch'],
    [
      'for a changed file in a zip',
      zip({ ...answer, 'kernel/b.ts': 'x\nz\n' }),
      'kernel/b.ts:2: it touches kernel/b.ts',
    ],
    ['for a zip entry that leaves the folder', zip({ '../a.ts': '' }), 'outside its folder'],
    ['for a zip bomb', zip({ [FILE]: ' '.repeat(5 << 20) }), 'unpacks to more than the limit'],
    ['for a damaged zip', zip(answer).slice(0, 40), 'the zip file is damaged'],
  ])('%s', async (_, content, message) => {
    await expect(readFile(content)).rejects.toThrow(message);
  });

  test("when it links to somebody else's file", async () => {
    const folder = folderOf({ 'theirs.ts': answer[FILE], 'mine/kernel/vm/x.txt': '' });
    symlinkSync(join(folder, 'theirs.ts'), join(folder, 'mine', FILE));
    await expect(readSubmission(lab, join(folder, 'mine'))).rejects.toThrow(`${FILE} is a link`);
  });
});

test("a class's folder gives each student a name of their own, and leaves out clutter and reports", () => {
  const folder = folderOf({ 'ada.patch': '', 'Ada.zip': '', [`bo/${FILE}`]: '', '.DS_Store': '', 'marks.csv': '' });
  const namesIn = (path: string) =>
    listSubmissions([path], lab.editable, [join(folder, 'marks.csv')]).map(({ name }) => name);
  expect(namesIn(folder)).toEqual(['Ada', 'ada (2)', 'bo']);
  expect(namesIn(join(folder, 'bo'))).toEqual(['bo']);
});
