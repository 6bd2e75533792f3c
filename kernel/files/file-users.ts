// What the processes that run or map a file mean for a change to it.

import { SystemError } from '../errno.ts';
import type { Process } from '../process/process.ts';
import { pageRange, pagesFor } from '../vm/interface.ts';
import type { File } from './file.ts';
import { RegularFile } from './regular-file.ts';

// A program's code is paged in from its file, so the file may be either run or written, but not both at once.

export function refuseIfRunning(file: File, processes: readonly Process[]): void {
  if (processes.some(({ image }) => image?.file === file)) throw new SystemError('ETXTBSY');
}

export function refuseIfWritten(file: File, processes: readonly Process[]): void {
  const writes = ({ descriptors, space }: Process): boolean =>
    descriptors.files.some((open) => open instanceof RegularFile && open.file === file && open.writable) ||
    space.regions.all.some(({ object, shared, mayWrite }) => object === file.contents && shared && mayWrite);
  if (processes.some(writes)) throw new SystemError('ETXTBSY', 'it is open for writing');
}

/** After a truncation. The copies that private mappings have made of the lost pages go too. */
export function discardCopiesBeyondEnd(file: File, processes: readonly Process[]): void {
  for (const { space } of processes) {
    for (const { object, shared, origin, start, end } of space.regions.all) {
      const firstLost = Math.max(start, origin + pagesFor(file.size));
      if (object === file.contents && !shared && firstLost < end) space.discardPages(pageRange(firstLost, end));
    }
  }
}
