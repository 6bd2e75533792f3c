// The system calls that make, copy, change and close file descriptors.

import { SystemError, Unsupported } from '../errno.ts';
import { MAX_DESCRIPTORS } from '../files/descriptor-table.ts';
import { OpenFlag } from '../files/open-file.ts';
import { PIPE_CAPACITY, PipeEnd } from '../files/pipe.ts';
import type { Process } from '../process/process.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { invalidUnless } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';

const Command = {
  DUPLICATE: 0,
  GET_FD: 1,
  SET_FD: 2,
  GET_FLAGS: 3,
  SET_FLAGS: 4,
  DUPLICATE_UNTIL_EXEC: 1030,
  PIPE_SIZE: 1032,
};
const CHANGEABLE = OpenFlag.APPEND | OpenFlag.NON_BLOCKING;
const ONLY_FOR_OPENING = OpenFlag.CREATE | OpenFlag.EXCLUSIVE | OpenFlag.TRUNCATE | OpenFlag.CLOSE_ON_EXEC;
const TCGETS = 0x5401;
const TERMIOS_SIZE = 36;

export class DescriptorCalls implements CallGroup {
  private pipesMade = 0;

  constructor(private readonly user: UserMemory) {}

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

  fcntl64({ descriptors }: Process, fd: number, command: number, argument: number): number | void {
    const file = descriptors.get(fd);
    switch (command) {
      case Command.DUPLICATE:
      case Command.DUPLICATE_UNTIL_EXEC:
        invalidUnless(argument < MAX_DESCRIPTORS);
        return descriptors.set(descriptors.lowestFree(argument), file, command === Command.DUPLICATE_UNTIL_EXEC);
      case Command.GET_FD:
        return Number(descriptors.closesOnExec(fd));
      case Command.SET_FD:
        descriptors.set(fd, file, (argument & 1) !== 0);
        return;
      case Command.GET_FLAGS:
        return file.flags & ~ONLY_FOR_OPENING;
      case Command.SET_FLAGS:
        if (file.kind === 'console' && file.readable && argument & OpenFlag.NON_BLOCKING)
          throw new Unsupported('EINVAL', 'O_NONBLOCK for the keyboard');
        file.flags = (file.flags & ~CHANGEABLE) | (argument & CHANGEABLE);
        return;
      case Command.PIPE_SIZE:
        if (file.kind !== 'pipe') throw new SystemError('EBADF');
        return PIPE_CAPACITY;
      default:
        throw new Unsupported('EINVAL', `command ${command}`);
    }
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
