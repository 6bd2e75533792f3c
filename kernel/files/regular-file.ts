// An open file of the file store.

import { PAGE_SIZE } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { File } from './file.ts';
import { OpenFile } from './open-file.ts';

export class RegularFile extends OpenFile {
  readonly kind = 'file';

  constructor(
    readonly file: File,
    flags: number,
  ) {
    super(flags, file.lock);
    file.contents.retain();
  }

  override get size(): number {
    return this.file.size;
  }

  read(process: Process, count: number, offset: number): Sleeps<Uint8Array> {
    return this.file.read(process, offset, count);
  }

  *write(process: Process, bytes: Uint8Array, offset: number): Sleeps<number> {
    const count = Math.min(bytes.length, this.file.roomInPages * PAGE_SIZE - offset);
    if (count <= 0) throw new SystemError('ENOSPC');
    yield* this.file.write(process, offset, bytes.subarray(0, count));
    return count;
  }

  override sync(): Sleeps {
    return this.file.sync();
  }

  protected override close(): void {
    this.file.contents.release();
  }
}
