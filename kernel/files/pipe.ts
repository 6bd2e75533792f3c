// A pipe: a bounded buffer between a reading end and a writing end.

import { SystemError } from '../errno.ts';
import { Signal } from '../process/ending.ts';
import type { Process } from '../process/process.ts';
import { type Sleeps, WaitQueue } from '../process/wait-queue.ts';
import { waitUntil } from '../signals/interruptible.ts';
import { SentBy } from '../signals/state.ts';
import { OpenFile, OpenFlag } from './open-file.ts';

export const PIPE_CAPACITY = 65536;
/** A write of up to this many bytes is never mixed with another's. */
const ATOMIC_WRITE = 4096;

class Pipe {
  /** Oldest first. */
  readonly chunks: Uint8Array[] = [];
  size = 0;
  hasReader = true;
  hasWriter = true;
  readonly filled: WaitQueue;
  readonly drained: WaitQueue;

  constructor(readonly name: string) {
    this.filled = new WaitQueue(`data in ${name}`);
    this.drained = new WaitQueue(`room in ${name}`);
  }

  put(bytes: Uint8Array, end: 'first' | 'last'): void {
    if (end === 'first') this.chunks.unshift(bytes);
    else this.chunks.push(bytes);
    this.size += bytes.length;
    this.filled.wakeAll();
  }

  take(count: number): Uint8Array {
    const bytes = new Uint8Array(Math.min(count, this.size));
    for (let done = 0; done < bytes.length;) {
      const chunk = this.chunks.shift()!;
      const wanted = bytes.length - done;
      if (chunk.length > wanted) this.chunks.unshift(chunk.subarray(wanted));
      bytes.set(chunk.subarray(0, wanted), done);
      done += chunk.length;
    }
    this.size -= bytes.length;
    this.drained.wakeAll();
    return bytes;
  }
}

export class PipeEnd extends OpenFile {
  readonly kind = 'pipe';

  private constructor(
    private readonly pipe: Pipe,
    flags: number,
  ) {
    super(flags);
  }

  static pair(name: string, flags: number): [reader: PipeEnd, writer: PipeEnd] {
    const pipe = new Pipe(name);
    return [new PipeEnd(pipe, flags | OpenFlag.READ_ONLY), new PipeEnd(pipe, flags | OpenFlag.WRITE_ONLY)];
  }

  /** Whether `queue` is one that the holder of this end could wake. It explains a deadlock. */
  couldWake(queue: WaitQueue): boolean {
    return queue === (this.writable ? this.pipe.filled : this.pipe.drained);
  }

  *read(process: Process, count: number): Sleeps<Uint8Array> {
    const { pipe } = this;
    yield* this.wait(process, pipe.filled, () => pipe.size > 0 || !pipe.hasWriter);
    return pipe.take(count);
  }

  override unread(bytes: Uint8Array): void {
    this.pipe.put(bytes, 'first');
  }

  *write(process: Process, bytes: Uint8Array): Sleeps<number> {
    const { pipe } = this;
    const roomNeeded = bytes.length <= ATOMIC_WRITE ? bytes.length : 1;
    let done = 0;
    try {
      while (done < bytes.length) {
        yield* this.wait(process, pipe.drained, () => PIPE_CAPACITY - pipe.size >= roomNeeded || !pipe.hasReader);
        if (!pipe.hasReader) breakPipe(process);
        const piece = bytes.subarray(done, done + PIPE_CAPACITY - pipe.size);
        pipe.put(piece, 'last');
        done += piece.length;
      }
    } catch (error) {
      if (done === 0 || !(error instanceof SystemError)) throw error;
    }
    return done;
  }

  protected override close(): void {
    if (this.readable) this.pipe.hasReader = false;
    else this.pipe.hasWriter = false;
    this.pipe.filled.wakeAll();
    this.pipe.drained.wakeAll();
  }

  private wait(process: Process, queue: WaitQueue, isOver: () => boolean): Sleeps {
    if (this.flags & OpenFlag.NON_BLOCKING && !isOver()) throw new SystemError('EAGAIN');
    return waitUntil(process, queue, isOver);
  }
}

function breakPipe({ pid, signals }: Process): never {
  signals.post({ signal: Signal.SIGPIPE, code: SentBy.KILL, details: [pid], reason: 'write to a pipe with no reader' });
  throw new SystemError('EPIPE');
}
