// The read and write calls use the same pages of a file that mmap maps, so the two views always agree.

import { type Access, PAGE_SIZE, type PhysicalMemory } from '../../machine/hardware.ts';
import type { Announce } from '../events.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { FaultGate } from './fault-gate.ts';
import type { MemoryObject } from './memory-object.ts';
import type { PageIn } from './page-in.ts';
import type { ReadAhead } from './read-ahead.ts';

export class PageCache {
  constructor(
    private readonly gate: FaultGate,
    private readonly pageIn: PageIn,
    private readonly readAhead: ReadAhead,
    private readonly memory: PhysicalMemory,
    private readonly announce: Announce,
  ) {}

  /** Copies `bytes` from or to the file, one page at a time. The range must be within the file. May sleep. */
  *transfer(process: Process, file: MemoryObject, start: number, bytes: Uint8Array, access: Access): Sleeps {
    for (let done = 0; done < bytes.length;) {
      const offset = start + done;
      const index = Math.floor(offset / PAGE_SIZE);
      const piece = bytes.subarray(done, done + PAGE_SIZE - (offset % PAGE_SIZE));
      const page = file.pageAt(index)!;

      yield* this.gate.enter(process);
      try {
        this.gate.pin(process, page);
        yield* this.pageIn.bringIn(process, page, this.readAhead.afterInFile(file, index));
        const frame = page.heldFrame;
        if (access === 'load') this.memory.read(frame, offset % PAGE_SIZE, piece);
        else this.memory.write(frame, offset % PAGE_SIZE, piece);

        // The MMU did not see this access, so do its bookkeeping.
        page.markUsed();
        page.dirty ||= access === 'store';
        page.residentSet!.noteReference(frame);
        this.announce({ type: 'file-access', page: page.id, frame, file: file.name, offset, access });
      } finally {
        this.gate.leave(process);
      }
      done += piece.length;
    }
  }
}
