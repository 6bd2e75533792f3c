// Makes a folder that is either whole or not there, and never in the place of somebody's work.

import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../../common/user-error.ts';
import { makeFolder, writeFiles } from '../../common/node/folders.ts';

export function checkVacant(folder: string): void {
  if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).length > 0)) {
    throw new UserError(`${folder} already exists and is not an empty folder; nothing was changed`);
  }
}

export function writeNewFolder(folder: string, files: Readonly<Record<string, string | Uint8Array>>): void {
  checkVacant(folder);
  makeFolder(folder);
  try {
    writeFiles(folder, files);
  } catch (error) {
    for (const path of Object.keys(files)) rmSync(join(folder, path.split('/')[0]), { recursive: true, force: true });
    throw error;
  }
}
