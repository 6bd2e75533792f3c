// An open file of the file store, with its offset.

import { PAGE_SIZE } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { File } from './file.ts';
import { OpenFile, OpenFlag } from './open-file.ts';

export class RegularFile extends OpenFile {
  readonly kind = 'file';
  offset = 0;

  constructor(
    readonly file: File,
    flags: number,
  ) {
    super(flags);
    file.contents.retain();
  }

  read(process: Process, count: number): Sleeps<Uint8Array> {
    return this.file.lock.holding(this.readOn(process, count));
  }

  write(process: Process, bytes: Uint8Array): Sleeps<number> {
    return this.file.lock.holding(this.writeOn(process, bytes));
  }

  truncate(process: Process, size: number): Sleeps {
    return this.file.lock.holding(this.file.truncate(process, size));
  }

  protected override close(): void {
    this.file.contents.release();
  }

  private *readOn(process: Process, count: number): Sleeps<Uint8Array> {
    const bytes = yield* this.file.read(process, this.offset, count);
    this.offset += bytes.length;
    return bytes;
  }

  private *writeOn(process: Process, bytes: Uint8Array): Sleeps<number> {
    const start = this.flags & OpenFlag.APPEND ? this.file.size : this.offset;
    const count = Math.min(bytes.length, this.file.roomInPages * PAGE_SIZE - start);
    if (count <= 0) throw new SystemError('ENOSPC');
    yield* this.file.write(process, start, bytes.subarray(0, count));
    this.offset = start + count;
    return count;
  }
}
