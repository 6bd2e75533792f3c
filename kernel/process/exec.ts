// Replaces a process's program. Nothing is loaded: the segments become regions, and faults do the rest.

import { PAGE_SIZE } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { Announce } from '../events.ts';
import type { File } from '../files/file.ts';
import type { FileStore } from '../files/file-store.ts';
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
import { type Process, Register } from './process.ts';
import type { UserMemory } from './user-memory.ts';
import type { Sleeps } from './wait-queue.ts';

const AT_PAGESZ = 6;
const STACK_END = STACK_TOP * PAGE_SIZE;

export class Loader {
  constructor(
    private readonly files: FileStore,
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
      executable = parseExecutable(firstPage, file.size);
      space = this.vm.newSpace(process.pid);
      layOut(space, executable, file);
    } finally {
      file.contents.release();
    }

    // There is no way back from here.
    process.tallyUsage();
    process.space.destroy();
    process.space = space;
    this.vm.activate(space);
    process.program = file.name;
    process.descriptors.closeForExec();
    process.context.registers.fill(0);
    process.context.pc = executable.entry;
    this.announce({ type: 'exec', pid: process.pid, program: file.name });
    try {
      if (this.vm.populate) for (const region of [...space.regions.all]) yield* this.vm.populate(process, region);
      for (const segment of executable.segments) yield* this.zeroRestOfPage(process, segment);
      process.context.registers[Register.SP] = yield* this.pushArguments(process, args, environment);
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

  /** From the stack pointer up: argc, argv, a null, the environment, a null, the auxiliary vector, the strings. */
  private *pushArguments(process: Process, args: readonly string[], environment: readonly string[]): Sleeps<number> {
    const strings = [...args, ...environment].map((text) => `${text}\0`);
    const bytes = Uint8Array.from(strings.join(''), (character) => character.charCodeAt(0));
    const stringsAt = STACK_END - bytes.length;
    let next = stringsAt;
    const pointers = strings.map((text) => (next += text.length) - text.length);
    const [argv, envp] = [pointers.slice(0, args.length), pointers.slice(args.length)];
    const words = [args.length, ...argv, 0, ...envp, 0, AT_PAGESZ, PAGE_SIZE, 0, 0];
    const stackPointer = (stringsAt - 4 * words.length) & ~15;

    yield* this.user.write(process, stringsAt, bytes);
    yield* this.user.writeWords(process, stackPointer, words);
    return stackPointer;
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
