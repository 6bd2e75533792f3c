// The system calls on files of the file store. It has no folders, so the `dirfd` arguments mean nothing.

import { PAGE_SIZE } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { FileStore } from '../files/file-store.ts';
import { OpenFlag } from '../files/open-file.ts';
import { RegularFile } from '../files/regular-file.ts';
import type { Process } from '../process/process.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { fromWords, invalidUnless, readPath, toWords } from './arguments.ts';
import type { CallGroup } from './dispatch.ts';

const AT_REMOVEDIR = 0x200;
const AT_EMPTY_PATH = 0x1000;
const MODES = { file: 0o100644, pipe: 0o010600, console: 0o020620 };
/** Indexes of the words of `struct statx`, and the mask that says type, mode, links and size are filled in. */
const Statx = { WORDS: 64, MASK: 0, BLOCK_SIZE: 1, LINKS: 4, MODE: 7, SIZE: 10, FILLED: 0x207 };

export class FileCalls implements CallGroup {
  constructor(
    private readonly files: FileStore,
    private readonly user: UserMemory,
  ) {}

  *openat(process: Process, _dirfd: number, pathAt: number, flags: number): Sleeps<number> {
    const path = yield* readPath(this.user, process, pathAt);
    const fd = process.descriptors.lowestFree();
    const existing = flags & OpenFlag.CREATE ? this.files.find(path) : this.files.get(path);
    if (existing && flags & OpenFlag.CREATE && flags & OpenFlag.EXCLUSIVE) throw new SystemError('EEXIST');
    if (flags & OpenFlag.DIRECTORY) throw new SystemError('ENOTDIR');

    const open = new RegularFile(existing ?? this.files.create(path), flags);
    process.descriptors.set(fd, open, (flags & OpenFlag.CLOSE_ON_EXEC) !== 0);
    if (flags & OpenFlag.TRUNCATE) yield* open.truncate(process, 0);
    return fd;
  }

  *unlinkat(process: Process, _dirfd: number, pathAt: number, flags: number): Sleeps {
    invalidUnless((flags & ~AT_REMOVEDIR) === 0);
    const { name } = this.files.get(yield* readPath(this.user, process, pathAt));
    if (flags & AT_REMOVEDIR) throw new SystemError('ENOTDIR');
    this.files.unlink(name);
  }

  *llseek(process: Process, fd: number, high: number, low: number, result: number, whence: number): Sleeps {
    const open = process.descriptors.get(fd);
    if (!(open instanceof RegularFile)) throw new SystemError('ESPIPE');
    const offset = [0, open.offset, open.file.size][whence] + fromWords(low, high);
    invalidUnless(Number.isSafeInteger(offset) && offset >= 0);
    open.offset = offset;
    yield* this.user.writeWords(process, result, toWords(offset));
  }

  ftruncate(process: Process, fd: number, low: number, high: number): Sleeps {
    const size = fromWords(low, high);
    invalidUnless(size >= 0);
    const open = process.descriptors.get(fd);
    invalidUnless(open instanceof RegularFile && open.writable);
    return open.truncate(process, size);
  }

  /** Tells only the type and the size, which is what a program needs before it maps a file. */
  *statx(process: Process, fd: number, pathAt: number, flags: number, _wanted: number, result: number): Sleeps {
    const path = yield* readPath(this.user, process, pathAt);
    const open = path === '' && flags & AT_EMPTY_PATH ? process.descriptors.get(fd) : undefined;
    const size = !open ? this.files.get(path).size : open instanceof RegularFile ? open.file.size : 0;

    const words = new Array<number>(Statx.WORDS).fill(0);
    words[Statx.MASK] = Statx.FILLED;
    words[Statx.BLOCK_SIZE] = PAGE_SIZE;
    words[Statx.LINKS] = 1;
    words[Statx.MODE] = MODES[open?.kind ?? 'file'];
    words[Statx.SIZE] = size;
    yield* this.user.writeWords(process, result, words);
  }
}
