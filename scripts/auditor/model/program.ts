// The address space that a program starts with.

import { SystemError } from '../../../kernel/errno.ts';
import { type Executable, parseExecutable } from '../../../kernel/process/elf.ts';
import { pagesFor, pagesTouching, STACK_LIMIT, STACK_TOP, USER_END } from '../../../kernel/vm/layout.ts';
import { PAGE_SIZE } from '../../../machine/hardware.ts';
import { Right } from './regions.ts';
import { ZEROS } from './contents.ts';
import { FileModel } from './file.ts';
import { SpaceModel } from './space.ts';

/** Undefined if the file is not known to be a program. */
export function executableIn(file: FileModel | undefined): Executable | undefined {
  const header = file?.page(0);
  try {
    return header && !header.hasUnknownBytes ? parseExecutable(header.bytes as Uint8Array, Infinity) : undefined;
  } catch (error) {
    if (error instanceof SystemError) return undefined;
    throw error;
  }
}

/** One in which anything may be, for a process of which the auditor has lost track. */
export function unknownSpace(): SpaceModel {
  const space = new SpaceModel();
  const object = new FileModel(undefined).untrack(0);
  const anything = { rights: Right.ALL, isUnsure: true, isShared: true, object, origin: 0 };
  space.regions.put({ start: 0, end: USER_END, kind: 'mapping', ...anything });
  space.isLimited = true;
  return space;
}

export function spaceFor({ segments, executableStack }: Executable, object: FileModel, madeAt: number): SpaceModel {
  const space = new SpaceModel();
  for (const { address, offset, fileSize, memorySize, protection: rights } of segments) {
    const region = { ...pagesTouching(address, memorySize), kind: 'program', rights } as const;
    space.map(region);
    if (region.end > space.heap.end) space.heap = { start: region.end, end: region.end };
    if (fileSize === 0) continue;
    const segment = { from: address, to: address + fileSize };
    const end = pagesFor(segment.to);
    space.map({ ...region, end, object, origin: (address - offset) / PAGE_SIZE, madeAt, segment });
    // The file goes on with something else where .bss begins.
    const from = segment.to % PAGE_SIZE;
    const to = Math.min(PAGE_SIZE, from + memorySize - fileSize);
    if (from > 0 && to > from && rights & Right.WRITE) space.change(end - 1, { from, to }, ZEROS.subarray(from, to));
  }
  const rights = Right.READ | Right.WRITE | (executableStack ? Right.EXECUTE : 0);
  space.regions.put({ start: STACK_LIMIT, end: STACK_TOP, kind: 'stack', rights });
  return space;
}
