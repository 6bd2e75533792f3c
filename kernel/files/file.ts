// A file: its size and its room on the disk. Its contents are a memory object, the very one that mmap maps.

import { type DiskBlock, PAGE_SIZE } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { Process } from '../process/process.ts';
import { Semaphore } from '../process/semaphore.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { type MemoryObject, pagesFor, type VirtualMemory } from '../vm/interface.ts';

export class File {
  /** Retained by its name in the store, by each open file and by each mapping. */
  readonly contents: MemoryObject;
  /** The caller holds it through a read, write or truncation, each of which may sleep half way. */
  readonly lock = new Semaphore('a file that another process is using', 'paging');
  /** Once it has been mapped so, a program may have stored anything between its end and the end of that page. */
  wasSharedForWriting = false;
  private reservedPages = 0;

  constructor(
    readonly name: string,
    private readonly vm: VirtualMemory,
    private readonly store: { freePages: number },
    size: number,
    firstBlock: DiskBlock | undefined,
  ) {
    this.reserve(size);
    this.contents = vm.newObject({ name, area: 'file', size, firstBlock, onFreed: () => this.reserve(0) });
  }

  get size(): number {
    return this.contents.size;
  }

  /** The size that the file could grow to. */
  get roomInPages(): number {
    return this.reservedPages + this.store.freePages;
  }

  /** Up to `count` bytes, stopping at the end of the file. */
  *read(process: Process, offset: number, count: number): Sleeps<Uint8Array> {
    const bytes = new Uint8Array(Math.max(0, Math.min(count, this.size - offset)));
    yield* this.vm.transfer(process, this.contents, offset, bytes, 'load');
    return bytes;
  }

  *write(process: Process, offset: number, bytes: Uint8Array): Sleeps {
    const oldSize = this.size;
    if (offset + bytes.length > oldSize) this.resize(offset + bytes.length);
    if (this.wasSharedForWriting) yield* this.zeroInPage(process, oldSize, offset);
    yield* this.vm.transfer(process, this.contents, offset, bytes, 'store');
  }

  *truncate(process: Process, size: number): Sleeps {
    const oldSize = this.size;
    // What is cut from the last page must read as zeros if the file grows again.
    yield* this.zeroInPage(process, size, oldSize);
    this.resize(size);
    if (this.wasSharedForWriting) yield* this.zeroInPage(process, oldSize, size);
  }

  *sync(): Sleeps {
    if (this.vm.rareCalls) yield* this.vm.rareCalls.syncObject(this.contents);
  }

  /** Clears the bytes from `start` up to `end`, as far as they are in a page that begins before `start`. */
  private *zeroInPage(process: Process, start: number, end: number): Sleeps {
    const count = Math.min(end, pagesFor(start) * PAGE_SIZE) - start;
    if (count > 0) yield* this.vm.transfer(process, this.contents, start, new Uint8Array(count), 'store');
  }

  private resize(bytes: number): void {
    this.reserve(bytes);
    this.contents.resize(bytes);
  }

  /** Room is set aside now, so that writing a page back can never find the disk full. */
  private reserve(bytes: number): void {
    if (pagesFor(bytes) > this.roomInPages) throw new SystemError('ENOSPC');
    this.store.freePages = this.roomInPages - pagesFor(bytes);
    this.reservedPages = pagesFor(bytes);
  }
}
