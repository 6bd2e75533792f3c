// A tiny lab, and the forms in which students hand in their work for it.

import { strToU8, zipSync } from 'fflate';
import { gzipSync } from 'node:zlib';
import { tar } from '../../../scripts/course/class/export/archives.ts';
import { Lab } from '../../../scripts/course/definition/lab.ts';
import { writeFiles } from '../../../scripts/common/node/folders.ts';
import { makePatch } from '../../../scripts/course/runner/make-patch.ts';
import { scratchFolder } from '../../support/command.ts';

export type Contents = Record<string, string | Uint8Array>;

export const CLOCK = 'kernel/vm/clock.ts';
export const STARTER = {
  [CLOCK]: 'export class Clock {}\n\ntwo\n-- three\n',
  'kernel/kernel.ts': "import './vm/clock.ts';\nx\ny\n",
};

export const labOf = (starter, files = [{ path: CLOCK }]) =>
  new Lab(
    '',
    false,
    { version: 2, name: 'clock', title: 'Second chances', files, tests: [] },
    { edition: { name: '0.1.0' }, starter, solution: starter },
  );
export const tinyLab = labOf(STARTER);

export const work = (text: string | number) => ({ [CLOCK]: `export class Clock {}\n\n${text}\n` });
export const patchTo = (own) => makePatch({ [CLOCK]: STARTER[CLOCK] }, own);

const bytesOf = (content: string | Uint8Array) => (typeof content === 'string' ? strToU8(content) : content);
export const under = (prefix: string, files: Contents): Contents =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [prefix + name, content]));

export const zipOf = (files: Contents) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, bytesOf(content)])));
export const tarOf = (files: Contents) =>
  tar(new Map(Object.entries(files).map(([name, content]) => [name, { bytes: bytesOf(content), mode: 0o644 }])));
export const tgzOf = (files: Contents) => gzipSync(tarOf(files));

export function folderOf(files: Contents) {
  const folder = scratchFolder();
  writeFiles(folder, files);
  return folder;
}
