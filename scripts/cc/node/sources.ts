// Finds and reads the files that go into a program: the user's, and those that ship with pagelab.

import { readdirSync, statSync } from 'node:fs';
import type { SourceFile } from '../../../userland/toolchain/source.ts';
import { isSource, type ReadFile, SHIPPED } from '../sources.ts';
import { readText } from '../../common/node/input-file.ts';
import { packagePath } from '../../common/node/package-root.ts';

/** Where on this computer the file is that an error or a line table names. */
export const sourcePath = (name: string): string =>
  name.startsWith(SHIPPED) ? packagePath(name.slice(SHIPPED.length)) : name;

export const readSource = (name: string): SourceFile => ({ name, text: readText(sourcePath(name)) });

/** The names of the files in a folder of the package, and in the folders inside it. */
export function shippedFiles(folder: string): string[] {
  return readdirSync(packagePath(folder), { withFileTypes: true })
    .flatMap((entry) =>
      entry.isDirectory() ? shippedFiles(`${folder}/${entry.name}`) : `${SHIPPED}/${folder}/${entry.name}`,
    )
    .sort();
}

export const librarySources = (): string[] => shippedFiles('userland/libc/src').filter(isSource);

export function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

export const readFile: ReadFile = (name) => (isFile(sourcePath(name)) ? readSource(name).text : undefined);
