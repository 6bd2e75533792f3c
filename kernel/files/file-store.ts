// A flat store of files: names and their contents, with no folders. A slash is a character like any other.

import type { DiskBlock } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { BootFile } from '../options.ts';
import { Semaphore } from '../process/semaphore.ts';
import type { BackingStore } from '../vm/backing-store.ts';
import { pagesFor } from '../vm/layout.ts';
import { MemoryObject } from '../vm/memory-object.ts';
import type { PageStore } from '../vm/page-store.ts';

const MAX_FILES = 65536;

export class File extends MemoryObject {
  /** Held through a read, write or truncation, each of which may sleep half way. */
  readonly lock = new Semaphore('a file that another process is using', 'paging');

  constructor(
    name: string,
    pages: PageStore,
    private readonly space: { freePages: number },
  ) {
    super(name, 'file', 0, pages);
  }

  /** The size that the file could grow to. */
  get roomInPages(): number {
    return pagesFor(this.size) + this.space.freePages;
  }

  /** Room is set aside now, so that writing a page back can never find the disk full. */
  override resize(bytes: number): void {
    if (pagesFor(bytes) > this.roomInPages) throw new SystemError('ENOSPC');
    this.space.freePages = this.roomInPages - pagesFor(bytes);
    super.resize(bytes);
  }
}

const withoutDotSlash = (path: string): string => path.replace(/^(\.\/+)+/, '');

export class FileStore {
  private readonly files = new Map<string, File>();
  private readonly space: { freePages: number };

  constructor(
    private readonly pages: PageStore,
    private readonly backingStore: BackingStore,
  ) {
    this.space = { freePages: backingStore.file.size };
  }

  get all(): File[] {
    return [...this.files.values()];
  }

  /** Takes note of a file that lies on the disk. None of it is read until it is wanted. */
  mount({ name, size, firstBlock }: BootFile): void {
    const file = this.create(name);
    file.resize(size);
    for (let index = 0; index < pagesFor(size); index++) {
      this.backingStore.shareBlock(file.pageAt(index)!, (firstBlock + index) as DiskBlock);
    }
  }

  find(path: string): File | undefined {
    return this.files.get(withoutDotSlash(path));
  }

  get(path: string): File {
    const file = this.find(path);
    if (!file) throw new SystemError('ENOENT', `there is no file ${path}`);
    return file;
  }

  create(path: string): File {
    const name = withoutDotSlash(path);
    if (name === '') throw new SystemError('ENOENT');
    if (this.files.size === MAX_FILES) throw new SystemError('ENOSPC');
    const file = new File(name, this.pages, this.space);
    file.retain();
    this.files.set(name, file);
    return file;
  }

  /** The name goes at once; the contents last while the file is open or mapped. */
  unlink(path: string): void {
    const file = this.get(path);
    this.files.delete(file.name);
    file.release();
  }
}
