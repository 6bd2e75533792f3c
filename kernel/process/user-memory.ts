// The kernel's own reads and writes of a process's memory, for system calls. They go through the MMU a page at a time
// and fault like the process's own, so a buffer may be swapped out, copy-on-write, or larger than memory.

import {
  addressOf,
  type MemoryTrap,
  type Mmu,
  offsetOf,
  PAGE_SIZE,
  type VirtualAddress,
} from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { PageRange, VirtualMemory } from '../vm/interface.ts';
import { BadAccess, fatalFault } from './ending.ts';
import type { LegalAccesses } from './legal-access.ts';
import type { Process } from './process.ts';
import type { Sleeps } from './wait-queue.ts';

export type Direction = 'load' | 'store';

export class UserMemory {
  constructor(
    private readonly mmu: Mmu,
    private readonly legal: LegalAccesses,
    private readonly vm: VirtualMemory,
  ) {}

  /** Fails with EFAULT unless the whole buffer may be accessed. Check before doing what cannot be undone. */
  check(process: Process, address: number, length: number, access: Direction): void {
    if (!this.legal.allowsAll(process, address, length, access)) throw new SystemError('EFAULT');
  }

  *read(process: Process, address: number, length: number): Sleeps<Uint8Array> {
    const bytes = new Uint8Array(length);
    yield* this.transfer(process, address, bytes, 'load');
    return bytes;
  }

  write(process: Process, address: number, bytes: Uint8Array): Sleeps {
    return this.transfer(process, address, bytes, 'store');
  }

  *readWords(process: Process, address: number, count: number): Sleeps<Uint32Array> {
    return new Uint32Array((yield* this.read(process, address, 4 * count)).buffer);
  }

  writeWords(process: Process, address: number, words: readonly number[]): Sleeps {
    return this.write(process, address, new Uint8Array(Uint32Array.from(words).buffer));
  }

  /** A C string, one character for each byte. Undefined if it is longer than `limit`. */
  *readString(process: Process, address: number, limit: number): Sleeps<string | undefined> {
    let text = '';
    while (text.length <= limit) {
      const at = address + text.length;
      const bytes = yield* this.read(process, at, PAGE_SIZE - (at % PAGE_SIZE));
      const end = bytes.indexOf(0);
      text += String.fromCharCode(...(end < 0 ? bytes : bytes.subarray(0, end)));
      if (end >= 0) break;
    }
    return text.length <= limit ? text : undefined;
  }

  /** Takes the range's faults now. False if it met a page that may not be accessed. The pages may be evicted again. */
  *prefault(process: Process, { start, end }: PageRange, access: Direction): Sleeps<boolean> {
    try {
      for (let page = start; page < end; page++) {
        yield* this.fault(process, { cause: 'page-fault', address: addressOf(page), access });
        this.vm.unpin?.(process);
        yield;
      }
      return true;
    } catch (error) {
      this.vm.unpin?.(process);
      if (!(error instanceof BadAccess)) throw error;
      return false;
    }
  }

  private *fault(process: Process, trap: MemoryTrap): Sleeps {
    try {
      yield* this.vm.fault(process, trap, true);
    } catch (error) {
      throw fatalFault(error, trap.address);
    }
  }

  /** Loads into `bytes`, or stores them. */
  *transfer(process: Process, start: number, bytes: Uint8Array, access: Direction): Sleeps {
    this.check(process, start, bytes.length, access);
    try {
      for (let done = 0; done < bytes.length;) {
        const address = (start + done) as VirtualAddress;
        const piece = bytes.subarray(done, done + PAGE_SIZE - offsetOf(address));
        const trap = access === 'load' ? this.mmu.readUser(address, piece) : this.mmu.writeUser(address, piece);
        if (trap) {
          yield* this.fault(process, trap);
        } else {
          this.vm.unpin?.(process);
          done += piece.length;
        }
      }
    } catch (error) {
      this.vm.unpin?.(process);
      throw error instanceof BadAccess ? new SystemError('EFAULT') : error;
    }
  }
}
