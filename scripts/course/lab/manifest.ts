// What a student's folder remembers of its lab, so that it needs neither the lab nor the release that it came from.

import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { UserError } from '../../host/user-error.ts';
import type { Files } from '../files.ts';
import { readVersionedJson } from './json-file.ts';
import type { Suite } from './suite.ts';

export const MANIFEST = '.pagelab/folder.json';

export interface Manifest {
  readonly version: 1;
  readonly lab: string;
  /** The editable files as they were at the start. */
  readonly starter: Files;
  /** Of every file of the kernel at the start. */
  readonly digests: Files;
  /** The visible tests. */
  readonly suite: Suite;
}

/** Looks in `start` and then in the folders above it, as git does. */
export function openFolder(start: string): { folder: string; manifest: Manifest } {
  let folder = resolve(start);
  while (!existsSync(join(folder, MANIFEST))) {
    if (dirname(folder) === folder || !existsSync(folder)) {
      throw new UserError(`${resolve(start)} is not a lab's folder; \`pagelab lab start NAME DIR\` makes one`);
    }
    folder = dirname(folder);
  }
  folder = relative('.', folder) || '.';
  const manifest = readVersionedJson(join(folder, MANIFEST), 1) as Manifest;
  if (!manifest.starter || !manifest.digests || !Array.isArray(manifest.suite?.tests)) {
    throw new UserError(`${join(folder, MANIFEST)} is damaged; \`git checkout ${MANIFEST}\` brings it back`);
  }
  return { folder, manifest };
}
