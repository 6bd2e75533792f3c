// A submitted folder or zip file, as a list of files that are read only on demand. Nothing is ever unpacked to disk.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { MEBIBYTE, readBytes } from '../../host/input-file.ts';
import { fileError, messageOf, UserError } from '../../host/user-error.ts';

export type Tree = ReadonlyMap<string, () => Uint8Array>;

export const MAX_FILE_SIZE = 4 * MEBIBYTE;
export const MAX_ZIP_SIZE = 64 * MEBIBYTE;
const MAX_ENTRIES = 20_000;
const MAX_DEPTH = 12;

/** What version control, package managers and file browsers leave lying about. */
export const isClutter = (name: string): boolean =>
  /^(\.(?!pagelab$).*|node_modules|__MACOSX|Thumbs\.db|desktop\.ini)$/.test(name);

export const leavesFolder = (path: string): boolean => /^([/\\]|[a-z]:)|(^|[/\\])\.\.([/\\]|$)/i.test(path);

export function folderTree(root: string): Tree {
  const tree = new Map<string, () => Uint8Array>();
  let entriesSeen = 0;
  const walk = (prefix: string, depth: number): void => {
    for (const entry of readdirSync(join(root, prefix), { withFileTypes: true })) {
      if (++entriesSeen > MAX_ENTRIES) throw new UserError(`it holds more than ${MAX_ENTRIES} files`);
      const path = prefix + entry.name;
      if (isClutter(entry.name)) continue;
      if (entry.isDirectory() && depth < MAX_DEPTH) walk(`${path}/`, depth + 1);
      if (entry.isDirectory()) continue;
      tree.set(path, () => {
        if (!entry.isFile())
          throw new UserError(`${path} is a link or a device, and the grader reads only plain files`);
        return readBytes(join(root, path), MAX_FILE_SIZE);
      });
    }
  };
  try {
    walk('', 0);
  } catch (error) {
    throw error instanceof UserError ? error : fileError('read', root, error);
  }
  return tree;
}

export async function zipTree(bytes: Uint8Array): Promise<Tree> {
  const { unzipSync } = await import('fflate');
  const unzip = (filter: (entry: { name: string; originalSize: number }) => boolean): Record<string, Uint8Array> => {
    try {
      return unzipSync(bytes, { filter });
    } catch (error) {
      throw error instanceof UserError ? error : new UserError(`the zip file is damaged: ${messageOf(error)}`);
    }
  };

  const tree = new Map<string, () => Uint8Array>();
  const names = new Set<string>();
  let bytesLeft = MAX_ZIP_SIZE;
  unzip(({ name, originalSize }) => {
    if (leavesFolder(name)) throw new UserError(`the zip file names ${name}, which is outside its folder`);
    if (names.has(name)) throw new UserError(`the zip file holds ${name} twice`);
    names.add(name);
    // PowerShell's Compress-Archive writes backslashes.
    const path = name.replaceAll('\\', '/').replace(/^(\.\/)+/, '');
    if (path.endsWith('/') || path.split('/').some(isClutter)) return false;
    if (tree.size === MAX_ENTRIES) throw new UserError(`the zip file holds more than ${MAX_ENTRIES} files`);
    tree.set(path, () => {
      // The inflater writes no more than the size that the archive states.
      if (originalSize > MAX_FILE_SIZE || (bytesLeft -= originalSize) < 0) {
        throw new UserError(`${path} unpacks to more than the limit of ${MAX_FILE_SIZE / MEBIBYTE} MiB`);
      }
      return unzip((entry) => entry.name === name)[name];
    });
    return false;
  });
  return tree;
}
