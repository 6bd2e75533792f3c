// The system calls that work on any file descriptor.

import { SystemError } from '../errno.ts';
import { OpenFlag } from '../files/open-file.ts';
import { PipeEnd } from '../files/pipe.ts';
import type { Process } from '../process/process.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { invalidUnless } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';

/** Data pass through a kernel buffer of this size, so no page is held while a pipe or the keyboard keeps us waiting. */
const BUFFER_SIZE = 65536;
const TCGETS = 0x5401;
const TERMIOS_SIZE = 36;

export class DescriptorCalls implements CallGroup {
  private pipesMade = 0;

  constructor(private readonly user: UserMemory) {}

  *read(process: Process, fd: number, buffer: number, count: number): Sleeps<number> {
    const file = process.descriptors.get(fd);
    if (!file.readable) throw new SystemError('EBADF');
    const { user } = this;
    user.check(process, buffer, count, 'store');
    return yield* inPieces(count, function* (done, size) {
      // A pipe gives what it has, and is not asked twice.
      if (done > 0 && file.kind === 'pipe') return 0;
      const bytes = yield* file.read(process, size);
      yield* user.write(process, buffer + done, bytes);
      return bytes.length;
    });
  }

  *write(process: Process, fd: number, buffer: number, count: number): Sleeps<number> {
    const file = process.descriptors.get(fd);
    if (!file.writable) throw new SystemError('EBADF');
    const { user } = this;
    user.check(process, buffer, count, 'load');
    return yield* inPieces(count, function* (done, size) {
      const written = file.write(process, yield* user.read(process, buffer + done, size));
      return typeof written === 'number' ? written : yield* written;
    });
  }

  close({ descriptors }: Process, fd: number): void {
    descriptors.close(fd);
  }

  dup({ descriptors }: Process, fd: number): number {
    const file = descriptors.get(fd);
    return descriptors.set(descriptors.lowestFree(), file, false);
  }

  dup3({ descriptors }: Process, from: number, to: number, flags: number): number {
    invalidUnless(from !== to && (flags & ~OpenFlag.CLOSE_ON_EXEC) === 0);
    return descriptors.set(to, descriptors.get(from), flags !== 0);
  }

  *pipe2(process: Process, result: number, flags: number): Sleeps {
    const { descriptors } = process;
    invalidUnless((flags & ~(OpenFlag.CLOSE_ON_EXEC | OpenFlag.NON_BLOCKING)) === 0);
    const readFd = descriptors.lowestFree();
    const writeFd = descriptors.lowestFree(readFd + 1);
    yield* this.user.writeWords(process, result, [readFd, writeFd]);
    const [reader, writer] = PipeEnd.pair(`pipe ${++this.pipesMade}`, flags);
    descriptors.set(readFd, reader, (flags & OpenFlag.CLOSE_ON_EXEC) !== 0);
    descriptors.set(writeFd, writer, (flags & OpenFlag.CLOSE_ON_EXEC) !== 0);
  }

  /** Just enough for isatty. The console is a terminal wherever the host sends it, so that runs are alike. */
  *ioctl(process: Process, fd: number, request: number, result: number): Sleeps {
    if (process.descriptors.get(fd).kind !== 'console' || request !== TCGETS) throw new SystemError('ENOTTY');
    yield* this.user.write(process, result, new Uint8Array(TERMIOS_SIZE));
  }
}

/** Moves `count` bytes a buffer at a time, until a piece comes up short. An error after some progress is a short count. */
function* inPieces(count: number, move: (done: number, size: number) => Sleeps<number>): Sleeps<number> {
  let done = 0;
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
  }
  return done;
}
