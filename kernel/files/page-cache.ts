// read and write reach a file through the very pages that mmap maps, so the two can never disagree.

import { type Access, PAGE_SIZE, type PhysicalMemory } from '../../machine/hardware.ts';
import type { Announce } from '../events.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { FaultGate } from '../vm/fault-gate.ts';
import type { PageIn } from '../vm/page-in.ts';
import type { ReadAhead } from '../vm/read-ahead.ts';
import type { File } from './file-store.ts';

/** The caller holds the file's lock. */
export class PageCache {
  constructor(
    private readonly gate: FaultGate,
    private readonly pageIn: PageIn,
    private readonly readAhead: ReadAhead,
    private readonly memory: PhysicalMemory,
    private readonly announce: Announce,
  ) {}

  /** Up to `count` bytes, stopping at the end of the file. */
  *read(process: Process, file: File, offset: number, count: number): Sleeps<Uint8Array> {
    const bytes = new Uint8Array(Math.max(0, Math.min(count, file.size - offset)));
    yield* this.transfer(process, file, offset, bytes, 'load');
    return bytes;
  }

  *write(process: Process, file: File, offset: number, bytes: Uint8Array): Sleeps {
    if (offset + bytes.length > file.size) file.resize(offset + bytes.length);
    yield* this.transfer(process, file, offset, bytes, 'store');
  }

  *truncate(process: Process, file: File, size: number): Sleeps {
    // What is cut from the last page must read as zeros if the file grows again.
    const cut = Math.min(file.size - size, (PAGE_SIZE - (size % PAGE_SIZE)) % PAGE_SIZE);
    if (cut > 0) yield* this.transfer(process, file, size, new Uint8Array(cut), 'store');
    file.resize(size);
  }

  private *transfer(process: Process, file: File, start: number, bytes: Uint8Array, access: Access): Sleeps {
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
