// Files and folders that are read only on demand, whether they are on the disk or in an archive.

import { closeSync, type Dirent, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { MEBIBYTE } from '../../../../common/bytes.ts';
import { UserError } from '../../../../common/user-error.ts';
import { fileError } from '../../../../common/node/file-error.ts';
import { readBytes } from '../../../../common/node/input-file.ts';
import { leavesFolder } from '../names.ts';

interface Named {
  readonly name: string;
  /** Only for what is on the disk. */
  readonly path?: string;
}

export interface FileItem extends Named {
  readonly size: number;
  /** The caller sees to it that `size` is within its limit. */
  read(start?: number, length?: number): Uint8Array;
}

export interface FolderItem extends Named {
  /** In the order of their names. */
  list(): Item[];
}

export type Item = FileItem | FolderItem;

const LONGEST_PATH = 1024;
export const MAX_FILE_SIZE = 4 * MEBIBYTE;
export const MAX_ARCHIVE_SIZE = 64 * MEBIBYTE;

export const isArchiveName = (name: string): boolean => /\.(zip|tar|gz|tgz)( \(\d+\))?$/i.test(name);

export const sizeLimitOf = (name: string): number => (isArchiveName(name) ? MAX_ARCHIVE_SIZE : MAX_FILE_SIZE);

export const isFolder = (item: Item): item is FolderItem => 'list' in item;

/** What version control, package managers and file browsers leave lying about. A name on Moodle may start with a dot. */
const isClutter = (name: string): boolean =>
  /^(\.(?!pagelab$|[^_].*_assignsubmission_).*|node_modules|__MACOSX|Thumbs\.db|desktop\.ini)$/.test(name);

const byName = (a: Named, b: Named): number => (a.name < b.name ? -1 : 1);

export const fileOf = (name: string, bytes: Uint8Array): FileItem => ({
  name,
  size: bytes.length,
  read: (start = 0, length = bytes.length) => bytes.subarray(start, start + length),
});

export const refusedFile = (name: string, why: string): FileItem => ({
  name,
  size: 0,
  read: () => {
    throw new UserError(`${name} ${why}`);
  },
});

export const NOT_PLAIN = 'is a link or a device, and the grader reads only plain files';

export function readAt(descriptor: number, start: number, length: number): Uint8Array {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, start));
}

function onDisk<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw fileError('read', path, error);
  }
}

function diskFile(name: string, path: string): FileItem {
  const { size } = onDisk(path, () => statSync(path));
  const read = (start = 0, length = size): Uint8Array => {
    const descriptor = openSync(path, 'r');
    try {
      return readAt(descriptor, start, Math.max(0, Math.min(length, size - start)));
    } finally {
      closeSync(descriptor);
    }
  };
  return { name, path, size, read: (start, length) => onDisk(path, () => read(start, length)) };
}

function diskFolder(name: string, path: string): FolderItem {
  const itemFor = (entry: Dirent): Item => {
    if (entry.isDirectory()) return diskFolder(entry.name, join(path, entry.name));
    return entry.isFile() ? diskFile(entry.name, join(path, entry.name)) : refusedFile(entry.name, NOT_PLAIN);
  };
  const entries = (): Dirent[] => onDisk(path, () => readdirSync(path, { withFileTypes: true }));
  const list = (): Item[] => entries().flatMap((entry) => (isClutter(entry.name) ? [] : itemFor(entry)));
  return { name, path, list: () => list().sort(byName) };
}

/** A path that the user gave, and so may be a link or a pipe. */
export function itemAt(path: string): Item {
  const [name, status] = [basename(resolve(path)), onDisk(path, () => statSync(path))];
  if (status.isDirectory()) return diskFolder(name, path);
  return status.isFile() ? diskFile(name, path) : fileOf(name, readBytes(path, MAX_ARCHIVE_SIZE));
}

/** Builds the folders of an archive from its members' paths. */
export class Members {
  private readonly files = new Map<string, FileItem>();
  private readonly folders = new Map<string, Members>();

  /** PowerShell's Compress-Archive writes backslashes. Undefined for clutter. */
  static partsOf(path: string, archive: string): string[] | undefined {
    if (leavesFolder(path)) throw new UserError(`${archive} names ${path}, which is outside its folder`);
    const parts = path.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
    if (path.length > LONGEST_PATH)
      throw new UserError(`${archive} has a path of more than ${LONGEST_PATH} characters`);
    return parts.length === 0 || parts.some(isClutter) ? undefined : parts;
  }

  folderAt([first, ...rest]: readonly string[]): Members {
    if (first === undefined) return this;
    if (!this.folders.has(first)) this.folders.set(first, new Members());
    return this.folders.get(first)!.folderAt(rest);
  }

  /** False if it takes the place of another. */
  add(parts: readonly string[], file: FileItem): boolean {
    const { files } = this.folderAt(parts.slice(0, -1));
    return files.size < files.set(file.name, file).size;
  }

  asFolder(name: string): FolderItem {
    const folders = (): Item[] => [...this.folders].map(([name, members]) => members.asFolder(name));
    return { name, list: () => [...this.files.values(), ...folders()].sort(byName) };
  }
}
