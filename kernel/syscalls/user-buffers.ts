// The buffers of one read or write, as a single run of bytes that is worked through from its start.

import { PAGE_SIZE } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { Process } from '../process/process.ts';
import type { Direction, UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';

export interface Span {
  address: number;
  length: number;
}

export class UserBuffers {
  readonly length: number;

  /** Fails with EFAULT unless the regions allow all of it. The spans are used up as bytes are moved. */
  constructor(
    private readonly user: UserMemory,
    private readonly process: Process,
    private readonly spans: Span[],
    private readonly access: Direction,
  ) {
    for (const { address, length } of spans) user.check(process, address, length, access);
    this.length = spans.reduce((sum, { length }) => sum + length, 0);
  }

  /** Moves the next bytes, and says how many: fewer than all at a page that lies beyond the end of a mapped file. */
  *transfer(bytes: Uint8Array): Sleeps<number> {
    let done = 0;
    try {
      while (done < bytes.length) {
        const [span] = this.spans;
        const size = Math.min(span.length, bytes.length - done, PAGE_SIZE - (span.address % PAGE_SIZE));
        yield* this.user.transfer(this.process, span.address, bytes.subarray(done, done + size), this.access);
        done += size;
        span.address += size;
        span.length -= size;
        if (span.length === 0) this.spans.shift();
      }
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
    }
    return done;
  }
}
