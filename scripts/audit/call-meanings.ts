// What each system call means for memory and files.

import { parseExecutable } from '../../kernel/process/elf.ts';
import { SYSTEM_CALL_NAMES } from '../../kernel/syscalls/numbers.ts';
import { pagesFor, pagesTouching } from '../../kernel/vm/layout.ts';
import { PAGE_SIZE } from '../../machine/hardware.ts';
import { Right, Shared, SpaceModel, STACK } from './memory-model.ts';
import type { Call, ProcessModel } from './process-model.ts';

const NAMES = new Map(SYSTEM_CALL_NAMES.map(([number, name]) => [number as number, name]));
const [A0, A7] = [10, 17];
const [MAP_TYPE, MAP_PRIVATE, MAP_ANONYMOUS, O_TRUNC] = [0xf, 2, 0x20, 0o1000];
const DISCARDING_ADVICE = [4, 8];
const MAX_PATH = 255;

function stringAt(space: SpaceModel, address: number): string {
  let text = '';
  for (let byte; text.length <= MAX_PATH && (byte = space.byteAt(address + text.length));)
    text += String.fromCharCode(byte);
  return text.replace(/^(\.\/+)+/, '');
}

export function readCall({ space }: ProcessModel, registers: Int32Array): Call {
  const name = NAMES.get(registers[A7]);
  const args = Array.from(registers.subarray(A0, A0 + 6), (value) => value >>> 0);
  const path = name === 'openat' || name === 'unlinkat' ? stringAt(space, args[1]) : '';
  return { name, args, path, data: new Uint8Array() };
}

export class CallMeanings {
  private readonly files: Map<string, Shared>;

  /** `changed` hears of each range whose mappings must be judged again. */
  constructor(
    contents: ReadonlyMap<string, Uint8Array>,
    private readonly changed: (process: ProcessModel, start: number, end: number) => void,
  ) {
    this.files = new Map(Array.from(contents, ([name, bytes]) => [name, new Shared(true, bytes)]));
  }

  file(name: string): Shared {
    if (!this.files.has(name)) this.files.set(name, new Shared(true));
    return this.files.get(name)!;
  }

  exec(process: ProcessModel, program: string): void {
    const object = this.file(program);
    const { segments, executableStack } = parseExecutable(object.page(0).bytes as Uint8Array, Infinity);
    const space = (process.space = new SpaceModel());
    for (const { address, offset, fileSize, memorySize, protection: rights } of segments) {
      const { start, end } = pagesTouching(address, memorySize);
      space.add({ start, end, rights });
      if (fileSize > 0)
        space.add({ start, end: pagesFor(address + fileSize), rights, object, origin: (address - offset) / PAGE_SIZE });
      space.heapEnd = Math.max(space.heapEnd, end);
    }
    space.add({ ...STACK, rights: STACK.rights | (executableStack ? Right.EXECUTE : 0) });
  }

  /** For a call that has succeeded. */
  apply(process: ProcessModel, { name, args, path }: Call, result: number): void {
    const { space, files } = process;
    const { start, end } = pagesTouching(name === 'mmap2' ? result : args[0], args[1]);
    switch (name) {
      case 'mmap2': {
        const isShared = (args[3] & MAP_TYPE) !== MAP_PRIVATE;
        const file = args[3] & MAP_ANONYMOUS ? undefined : files.get(args[4]);
        const object = file ?? (isShared ? new Shared(false) : undefined);
        space.add({ start, end, rights: args[2], isShared, object, origin: start - (file ? args[5] : 0) });
        return this.changed(process, start, end);
      }
      case 'munmap':
        space.remove(start, end);
        return this.changed(process, start, end);
      case 'mprotect':
        space.protect(start, end, args[2]);
        return this.changed(process, start, end);
      case 'madvise':
        if (!DISCARDING_ADVICE.includes(args[2])) return;
        space.discard(start, end);
        return this.changed(process, start, end);
      case 'brk': {
        const [had, has] = [space.heapEnd, (space.heapEnd = pagesFor(result))];
        if (has > had) return space.add({ start: had, end: has, rights: Right.READ | Right.WRITE });
        if (has < had) space.remove(has, had);
        return this.changed(process, has, had);
      }
      case 'openat':
        files.set(result, this.file(path));
        if (args[2] & O_TRUNC) this.file(path).truncate(0);
        return;
      case 'ftruncate':
        return files.get(args[0])?.truncate(args[1]);
      case 'unlinkat':
        return void this.files.delete(path);
      case 'dup':
      case 'dup3':
        if (files.has(args[0])) files.set(result, files.get(args[0])!);
    }
  }
}
