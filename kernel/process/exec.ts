// Replaces a process's program. Nothing is loaded: the segments become regions, and faults do the rest.

import { PAGE_SIZE } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { Announce } from '../events.ts';
import type { File } from '../files/file.ts';
import type { FileStore } from '../files/file-store.ts';
import { refuseIfWritten } from '../files/file-users.ts';
import {
  type AddressSpace,
  makeRegion,
  pageRange,
  pagesFor,
  pagesTouching,
  Protection,
  STACK_TOP,
  type VirtualMemory,
} from '../vm/interface.ts';
import { type Executable, parseExecutable, type Segment } from './elf.ts';
import { ProcessEnds, Signal } from './ending.ts';
import { type InitialStack, initialStack } from './initial-stack.ts';
import { type Process, Register } from './process.ts';
import type { ProcessTable } from './process-table.ts';
import type { UserMemory } from './user-memory.ts';
import type { Sleeps } from './wait-queue.ts';

/** What a process runs, and what it was started with. */
export interface Image {
  readonly file: File;
  readonly args: readonly string[];
  readonly stack: Pick<InitialStack, 'pointer' | 'auxiliaryVector'>;
}

export class Loader {
  constructor(
    private readonly files: FileStore,
    private readonly processes: ProcessTable,
    private readonly user: UserMemory,
    private readonly vm: VirtualMemory,
    private readonly announce: Announce,
  ) {}

  /** Strings have one character for each byte. If this fails with a SystemError, the old program is untouched. */
  *exec(process: Process, path: string, args: readonly string[], environment: readonly string[]): Sleeps {
    const file = this.files.get(path);
    let executable: Executable;
    let space: AddressSpace;
    // The file may be unlinked while we sleep.
    file.contents.retain();
    try {
      const firstPage = yield* file.lock.holding(file.read(process, 0, PAGE_SIZE));
      refuseIfWritten(file, this.processes.living);
      executable = parseExecutable(firstPage, file.size);
      space = this.vm.newSpace(process.pid);
      layOut(space, executable, file);
    } finally {
      file.contents.release();
    }

    // There is no way back from here.
    process.tallyUsage();
    process.leaveSpace();
    process.space = space;
    this.vm.activate(space);
    process.program = file.name;
    const { bytes, ...stack } = initialStack(process.pid, executable, path, args, environment);
    process.image = { file, args, stack };
    process.descriptors.closeForExec();
    process.signals.resetForExec();
    process.locksNewRegions = false;
    process.context.floats = undefined;
    process.context.registers.fill(0);
    process.context.pc = executable.entry;
    this.announce({ type: 'exec', pid: process.pid, program: file.name });
    try {
      if (this.vm.populate) for (const region of [...space.regions.all]) yield* this.vm.populate(process, region);
      for (const segment of executable.segments) yield* this.zeroRestOfPage(process, segment);
      yield* this.user.write(process, stack.pointer, bytes);
      process.context.registers[Register.SP] = stack.pointer;
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      throw new ProcessEnds({ signal: Signal.SIGSEGV, reason: `its new program could not be set up (${error.code})` });
    }
  }

  /** Where initialised data end in the middle of a page, the file goes on with something else, but .bss must not. */
  private *zeroRestOfPage(process: Process, { address, fileSize, memorySize, protection }: Segment): Sleeps {
    const end = address + fileSize;
    if (fileSize === 0 || memorySize === fileSize || end % PAGE_SIZE === 0 || !(protection & Protection.WRITE)) return;
    yield* this.user.write(process, end, new Uint8Array(PAGE_SIZE - (end % PAGE_SIZE)));
  }
}

function layOut(space: AddressSpace, { segments, executableStack }: Executable, file: File): void {
  for (const { address, offset, fileSize, memorySize, protection } of segments) {
    const name = protection & Protection.WRITE ? 'data' : protection & Protection.EXECUTE ? 'code' : 'read-only data';
    const { start, end } = pagesTouching(address, memorySize);
    const zerosFrom = fileSize > 0 ? pagesFor(address + fileSize) : start;
    const origin = (address - offset) / PAGE_SIZE;
    // As on Linux, a segment wins a page that it shares with an earlier one.
    space.removeRange({ start, end });
    if (start < zerosFrom)
      space.addRegion(makeRegion(pageRange(start, zerosFrom), { name, protection, object: file.contents, origin }));
    if (zerosFrom < end) space.addRegion(makeRegion(pageRange(zerosFrom, end), { name, protection }));
    space.heap.start = space.heap.end = Math.max(space.heap.end, end * PAGE_SIZE);
  }
  const protection = Protection.READ | Protection.WRITE | (executableStack ? Protection.EXECUTE : 0);
  space.addRegion(makeRegion(pageRange(STACK_TOP - 1, STACK_TOP), { name: 'stack', protection }));
}
