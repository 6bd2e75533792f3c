// read and write, and their forms with several buffers or with an offset of their own.

import { SystemError } from '../errno.ts';
import { type OpenFile, OpenFlag } from '../files/open-file.ts';
import type { Process } from '../process/process.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { fromWords, invalidUnless, signed } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';
import { type Span, UserBuffers } from './user-buffers.ts';

/** Data pass through a kernel buffer of this size, so no page is held while a pipe or the keyboard keeps us waiting. */
const BUFFER_SIZE = 65536;
const MAX_SPANS = 1024;

/** Where in the file a transfer is. That is the open file itself, unless the call brings its own offset. */
type Position = { offset: number };

export class TransferCalls implements CallGroup {
  constructor(private readonly user: UserMemory) {}

  read(process: Process, fd: number, address: number, length: number): Sleeps<number> {
    return this.receive(process, fd, [{ address, length }]);
  }

  write(process: Process, fd: number, address: number, length: number): Sleeps<number> {
    return this.send(process, fd, [{ address, length }]);
  }

  pread64(process: Process, fd: number, address: number, length: number, low: number, high: number): Sleeps<number> {
    return this.receive(process, fd, [{ address, length }], ownPosition(process, fd, fromWords(low, high)));
  }

  pwrite64(process: Process, fd: number, address: number, length: number, low: number, high: number): Sleeps<number> {
    return this.send(process, fd, [{ address, length }], ownPosition(process, fd, fromWords(low, high)));
  }

  *readv(process: Process, fd: number, spansAt: number, count: number): Sleeps<number> {
    return yield* this.receive(process, fd, yield* this.readSpans(process, spansAt, count));
  }

  *writev(process: Process, fd: number, spansAt: number, count: number): Sleeps<number> {
    return yield* this.send(process, fd, yield* this.readSpans(process, spansAt, count));
  }

  /** Only what reaches the user's memory counts as read. */
  private receive(process: Process, fd: number, spans: Span[], own?: Position): Sleeps<number> {
    const open = process.descriptors.get(fd);
    if (!open.readable) throw new SystemError('EBADF');
    const buffers = new UserBuffers(this.user, process, spans, 'store');
    const position = own ?? open;
    return inPieces(open, buffers.length, function* (done, size) {
      // A pipe gives what it has, and is not asked twice.
      if (done > 0 && !open.seekable) return 0;
      const outcome = open.read(process, size, position.offset);
      const bytes = outcome instanceof Uint8Array ? outcome : yield* outcome;
      const count = yield* buffers.transfer(bytes);
      if (count < bytes.length) open.unread?.(bytes.subarray(count));
      if (count === 0 && bytes.length > 0) throw new SystemError('EFAULT');
      position.offset += count;
      return count;
    });
  }

  private *send(process: Process, fd: number, spans: Span[], own?: Position): Sleeps<number> {
    const open = process.descriptors.get(fd);
    if (!open.writable) throw new SystemError('EBADF');
    const buffers = new UserBuffers(this.user, process, spans, 'load');
    const position = own ?? open;
    const total = yield* inPieces(open, buffers.length, function* (_done, size) {
      const room = new Uint8Array(size);
      const bytes = room.subarray(0, yield* buffers.transfer(room));
      if (bytes.length === 0) throw new SystemError('EFAULT');
      if (open.flags & OpenFlag.APPEND) position.offset = open.size;
      const outcome = open.write(process, bytes, position.offset);
      const count = typeof outcome === 'number' ? outcome : yield* outcome;
      position.offset += count;
      return count;
    });
    if (open.flags & OpenFlag.SYNCHRONOUS && open.sync) yield* open.sync();
    return total;
  }

  /** An array of `struct iovec`. */
  private *readSpans(process: Process, array: number, count: number): Sleeps<Span[]> {
    invalidUnless(count <= MAX_SPANS);
    const words = yield* this.user.readWords(process, array, 2 * count);
    const spans = Array.from({ length: count }, (_, index) => ({
      address: words[2 * index],
      length: words[2 * index + 1],
    }));
    invalidUnless(spans.every(({ length }) => signed(length) >= 0));
    return spans;
  }
}

function ownPosition({ descriptors }: Process, fd: number, offset: number): Position {
  invalidUnless(offset >= 0);
  if (!descriptors.get(fd).seekable) throw new SystemError('ESPIPE');
  return { offset };
}

/**
 * Moves `count` bytes a buffer at a time, until a piece comes up short. An error after some progress is a short count.
 * The file's lock is held throughout, so that the pieces of two calls are never mixed.
 */
function* inPieces(
  open: OpenFile,
  count: number,
  move: (done: number, size: number) => Sleeps<number>,
): Sleeps<number> {
  let done = 0;
  if (open.lock) yield* open.lock.acquire();
  try {
    while (done < count) {
      if (done > 0) yield;
      const size = Math.min(count - done, BUFFER_SIZE);
      const moved = yield* move(done, size);
      done += moved;
      if (moved < size) break;
    }
  } catch (error) {
    if (done === 0 || !(error instanceof SystemError)) throw error;
  } finally {
    open.lock?.release();
  }
  return done;
}
