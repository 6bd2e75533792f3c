// An open file of the file store, with its offset.

import { PAGE_SIZE } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { File } from './file-store.ts';
import { OpenFile, OpenFlag } from './open-file.ts';
import type { PageCache } from './page-cache.ts';

export class RegularFile extends OpenFile {
  readonly kind = 'file';
  offset = 0;

  constructor(
    readonly file: File,
    flags: number,
    private readonly cache: PageCache,
  ) {
    super(flags);
    file.retain();
  }

  read(process: Process, count: number): Sleeps<Uint8Array> {
    return this.file.lock.holding(this.readOn(process, count));
  }

  write(process: Process, bytes: Uint8Array): Sleeps<number> {
    return this.file.lock.holding(this.writeOn(process, bytes));
  }

  truncate(process: Process, size: number): Sleeps {
    return this.file.lock.holding(this.cache.truncate(process, this.file, size));
  }

  protected override close(): void {
    this.file.release();
  }

  private *readOn(process: Process, count: number): Sleeps<Uint8Array> {
    const bytes = yield* this.cache.read(process, this.file, this.offset, count);
    this.offset += bytes.length;
    return bytes;
  }

  private *writeOn(process: Process, bytes: Uint8Array): Sleeps<number> {
    const start = this.flags & OpenFlag.APPEND ? this.file.size : this.offset;
    const count = Math.min(bytes.length, this.file.roomInPages * PAGE_SIZE - start);
    if (count <= 0) throw new SystemError('ENOSPC');
    yield* this.cache.write(process, this.file, start, bytes.subarray(0, count));
    this.offset = start + count;
    return count;
  }
}
