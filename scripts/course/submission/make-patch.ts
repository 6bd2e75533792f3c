// Writes the difference between two sets of files as a patch that `git apply` also takes.

import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { Files } from '../files.ts';

export function makePatch(before: Files, after: Files): string {
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  const patchFor = (path: string): string =>
    createTwoFilesPatch(`a/${path}`, `b/${path}`, before[path], after[path], undefined, undefined, options);
  return Object.keys(before)
    .filter((path) => after[path] !== before[path])
    .map((path) => `diff --git a/${path} b/${path}\n${patchFor(path)}`)
    .join('');
}
