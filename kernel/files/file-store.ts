// A flat store of files: names and their contents, with no folders. A slash is a character like any other.

import type { DiskBlock } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { BootFile } from '../options.ts';
import type { VirtualMemory } from '../vm/interface.ts';
import { File } from './file.ts';

const MAX_FILES = 65536;

const withoutDotSlash = (path: string): string => path.replace(/^(\.\/+)+/, '');

export class FileStore {
  private readonly files = new Map<string, File>();
  private readonly space: { freePages: number };

  constructor(
    private readonly vm: VirtualMemory,
    blocks: number,
  ) {
    this.space = { freePages: blocks };
  }

  get all(): File[] {
    return [...this.files.values()];
  }

  /** Takes note of a file that lies on the disk. None of it is read until it is wanted. */
  mount({ name, size, firstBlock }: BootFile): void {
    this.create(name, size, firstBlock);
  }

  find(path: string): File | undefined {
    return this.files.get(withoutDotSlash(path));
  }

  get(path: string): File {
    const file = this.find(path);
    if (!file) throw new SystemError('ENOENT', `there is no file ${path}`);
    return file;
  }

  create(path: string, size: number = 0, firstBlock?: DiskBlock): File {
    const name = withoutDotSlash(path);
    if (name === '') throw new SystemError('ENOENT');
    if (this.files.size === MAX_FILES) throw new SystemError('ENOSPC');
    const file = new File(name, this.vm, this.space, size, firstBlock);
    file.contents.retain();
    this.files.set(name, file);
    return file;
  }

  /** The name goes at once; the contents last while the file is open or mapped. */
  unlink(path: string): void {
    const file = this.get(path);
    this.files.delete(file.name);
    file.contents.release();
  }
}
