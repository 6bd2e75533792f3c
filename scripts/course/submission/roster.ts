// Turns the paths on a command line into named submissions, opening up any folder that holds a whole class.

import { readdirSync, statSync } from 'node:fs';
import { basename, join, posix, resolve } from 'node:path';
import { fileError, UserError } from '../../host/user-error.ts';
import { isPatchName, isSeries } from './rules.ts';
import { isClutter } from './tree.ts';

export interface Entry {
  readonly name: string;
  readonly path: string;
  /** Why it must not be read. */
  readonly refusal?: string;
}

const nameOf = (path: string): string =>
  basename(resolve(path)).replace(/(?<=.)\.((patch|diff)(\.txt)?|zip|txt)$/i, '');

function expand(path: string, editable: readonly string[], skipped: ReadonlySet<string>): Entry[] {
  const itself = [{ name: nameOf(path), path }];
  if (!statSync(path).isDirectory()) return itself;
  const entries = readdirSync(path, { withFileTypes: true }).filter(
    ({ name }) => !isClutter(name) && !skipped.has(resolve(path, name)),
  );
  const names = entries.map(({ name }) => name);
  const signs = ['kernel', ...editable.map((file) => posix.basename(file))];
  if (names.some((name) => signs.includes(name)) || isSeries(names.filter(isPatchName))) return itself;
  if (names.length === 0) throw new UserError(`${path} holds no submissions`);
  return entries
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((entry) => ({
      name: nameOf(entry.name),
      path: join(path, entry.name),
      ...(!entry.isFile() &&
        !entry.isDirectory() && { refusal: 'it is a link or a device, and no plain file or folder' }),
    }));
}

/** Names are made unique, whatever their letter case, since each becomes a file of feedback. */
export function listSubmissions(
  paths: readonly string[],
  editable: readonly string[],
  outputs: readonly string[],
): Entry[] {
  const skipped = new Set(outputs.map((path) => resolve(path)));
  const entries = paths.flatMap((path) => {
    try {
      return expand(path, editable, skipped);
    } catch (error) {
      throw error instanceof UserError ? error : fileError('read', path, error);
    }
  });
  const taken = new Set<string>();
  return entries.map((entry) => {
    let { name } = entry;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${entry.name} (${copy})`;
    taken.add(name.toLowerCase());
    return { ...entry, name };
  });
}

/** For a service that hands over one student's upload as a folder. */
export const oneSubmission = (path: string): Entry => ({ name: nameOf(path), path });
