// The kernel's own reads and writes of a process's memory, for system calls. They go through the MMU a page at a time
// and fault like the process's own, so a buffer may be swapped out, copy-on-write, or larger than memory.

import {
  addressOf,
  type MemoryTrap,
  type Mmu,
  offsetOf,
  PAGE_SIZE,
  pageOf,
  type VirtualAddress,
} from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { FaultHandler } from './fault.ts';
import type { FaultGate } from './fault-gate.ts';
import type { PageRange } from './layout.ts';
import { BadAccess, type LegalAccesses } from './legal-access.ts';
import type { TlbRefill } from './tlb-refill.ts';

type Direction = 'load' | 'store';

export class UserMemory {
  constructor(
    private readonly mmu: Mmu,
    private readonly legal: LegalAccesses,
    private readonly tlbRefill: TlbRefill,
    private readonly faults: FaultHandler,
    private readonly gate: FaultGate,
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

  /** Takes the range's faults now, up to the first page that may not be accessed. The pages may be evicted again. */
  *prefault(process: Process, { start, end }: PageRange, access: Direction): Sleeps {
    try {
      for (let page = start; page < end; page++) {
        yield* this.faults.handle(process, addressOf(page), access);
        this.gate.leave(process);
        yield;
      }
    } catch (error) {
      this.gate.leave(process);
      if (!(error instanceof BadAccess)) throw error;
    }
  }

  /** Resolves a trap of the MMU, so that the access can be tried again. */
  *resolve(process: Process, { cause, address, access }: MemoryTrap): Sleeps {
    if (cause === 'tlb-miss' && this.tlbRefill.refill(process.space.mapper, pageOf(address), access)) return;
    yield* this.faults.handle(process, address, access);
  }

  private *transfer(process: Process, start: number, bytes: Uint8Array, access: Direction): Sleeps {
    this.check(process, start, bytes.length, access);
    try {
      for (let done = 0; done < bytes.length;) {
        const address = (start + done) as VirtualAddress;
        const piece = bytes.subarray(done, done + PAGE_SIZE - offsetOf(address));
        const trap = access === 'load' ? this.mmu.readUser(address, piece) : this.mmu.writeUser(address, piece);
        if (trap) {
          yield* this.resolve(process, trap);
        } else {
          this.gate.leave(process);
          done += piece.length;
        }
      }
    } catch (error) {
      this.gate.leave(process);
      throw error instanceof BadAccess ? new SystemError('EFAULT') : error;
    }
  }
}
