// Finds and reads the files that go into a program: the user's, and those that ship with pagelab.

import { readdirSync, statSync } from 'node:fs';
import { dirname, extname, isAbsolute, join } from 'node:path';
import type { SourceFile } from '../../userland/toolchain/source.ts';
import { readText } from '../host/input-file.ts';
import { packagePath } from '../host/package-root.ts';
import { UserError } from '../host/user-error.ts';

/** Shipped files go by such names, so that executables are the same wherever pagelab is installed. */
const SHIPPED = '<pagelab>';
export const LIBC_HEADERS = `${SHIPPED}/userland/libc/include`;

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

export const isSource = (name: string): boolean => /\.([cs]|asm)$/i.test(name);
export const librarySources = (): string[] => shippedFiles('userland/libc/src').filter(isSource);

export const isLibrarySource = (file: string): boolean => file.includes('userland/libc/');

export function languageOf(name: string): 'c' | 'assembly' | 'preprocessedAssembly' {
  if (!isSource(name)) {
    const hint = /\.[oa]$/.test(name) ? '; give all the sources in one command' : '';
    throw new UserError(`${name} is not a C file (.c) or an assembly file (.s or .S)${hint}`);
  }
  return /\.c$/i.test(name) ? 'c' : extname(name) === '.S' ? 'preprocessedAssembly' : 'assembly';
}

export function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

export type ReadInclude = (name: string, from: string, system?: boolean) => SourceFile | undefined;

/** Looks beside the including file, then in `folders`, then in the C library. Files in `known` need not be on disk. */
export function includeReader(folders: readonly string[], known: Map<string, SourceFile>): ReadInclude {
  return (name, from, system = false) => {
    const searched = [...(system ? [] : [dirname(from)]), ...folders, LIBC_HEADERS];
    const candidates = isAbsolute(name) ? [name] : searched.map((folder) => join(folder, name).replaceAll('\\', '/'));
    const found = candidates.find((candidate) => known.has(candidate) || isFile(sourcePath(candidate)));
    if (found === undefined) return undefined;
    if (!known.has(found)) known.set(found, readSource(found));
    return known.get(found);
  };
}
