// The CPU's loads and stores. Every page is translated before a byte moves, so one that faults has no effect.

import type { Board } from '../board.ts';
import { BOX } from '../fpu/registers.ts';
import { PAGE_SIZE, type Trap, type VirtualAddress } from '../hardware.ts';
import type { Memory } from '../memory.ts';
import { FAILED, TO_LOAD, TO_STORE, type Mmu } from '../mmu/mmu.ts';
import { ATOMIC_UPDATES } from './arithmetic.ts';
import { NO_RESERVATION, type Hart } from './hart.ts';

export class DataPort {
  /** The virtual page of the last access. */
  page = 0;
  /** Where the last access lies: `firstSize` bytes from `first`, and the rest, on the next page, from `second`. */
  private first = 0;
  private firstSize = 0;
  private second = 0;

  constructor(
    private readonly board: Board,
    private readonly hart: Hart,
    private readonly memory: Memory,
    private readonly mmu: Mmu,
  ) {}

  load(rd: number, address: number, size: number, isSigned: boolean): Trap | undefined {
    if (!this.locate(address, size, TO_LOAD)) return this.mmu.trap();
    const value = this.read(0, size);
    const unused = 32 - 8 * size;
    this.hart.registers[rd] = isSigned ? (value << unused) >> unused : value;
    this.board.loads++;
    return undefined;
  }

  store(address: number, size: number, value: number): Trap | undefined {
    if (!this.locate(address, size, TO_STORE)) return this.mmu.trap();
    this.beginStore(size);
    this.write(0, size, value);
    return undefined;
  }

  loadFloat(rd: number, address: number, size: 4 | 8): Trap | undefined {
    if (!this.locate(address, size, TO_LOAD)) return this.mmu.trap();
    const { hart } = this;
    hart.floats[2 * rd] = this.read(0, 4);
    hart.floats[2 * rd + 1] = size === 8 ? this.read(4, 4) : BOX;
    hart.usesFloats = true;
    this.board.loads++;
    return undefined;
  }

  storeFloat(rs2: number, address: number, size: 4 | 8): Trap | undefined {
    if (!this.locate(address, size, TO_STORE)) return this.mmu.trap();
    this.beginStore(size);
    this.write(0, 4, this.hart.floats[2 * rs2]);
    if (size === 8) this.write(4, 4, this.hart.floats[2 * rs2 + 1]);
    return undefined;
  }

  /** `lr.w` counts as a load; the others count as one store each, and need the right to write. */
  atomic(op: string, rd: number, address: number, operand: number): Trap | undefined {
    const { hart, memory } = this;
    if ((address & 3) !== 0) return { cause: 'misaligned-atomic', address: (address >>> 0) as VirtualAddress };
    if (op === 'lr.w') {
      const trap = this.load(rd, address, 4, true);
      hart.reservation = this.first;
      return trap;
    }
    if (!this.locate(address, 4, TO_STORE)) return this.mmu.trap();
    if (op === 'sc.w') {
      const succeeds = hart.reservation === this.first;
      if (succeeds) memory.writeWord(this.first, operand);
      hart.registers[rd] = succeeds ? 0 : 1;
      hart.reservation = NO_RESERVATION;
    } else {
      const old = memory.words[this.first >>> 2];
      memory.writeWord(this.first, ATOMIC_UPDATES[op]!(old, operand));
      hart.registers[rd] = old;
    }
    this.board.stores++;
    return undefined;
  }

  private locate(address: number, size: number, needs: number): boolean {
    const firstSize = Math.min(size, PAGE_SIZE - (address & (PAGE_SIZE - 1)));
    this.firstSize = firstSize;
    this.page = address >>> 12;
    this.first = this.mmu.access(address, needs, firstSize, false);
    if (this.first === FAILED) return false;
    if (firstSize === size) return true;
    this.second = this.mmu.access((address + firstSize) | 0, needs, size - firstSize, false);
    return this.second !== FAILED;
  }

  private beginStore(size: number): void {
    this.memory.willWrite(this.first, this.firstSize);
    if (this.firstSize < size) this.memory.willWrite(this.second, size - this.firstSize);
    this.board.stores++;
  }

  /** Up to four bytes of the last access, from its byte `from` on. */
  private read(from: number, size: number): number {
    if (size === 4 && from + 4 <= this.firstSize) return this.memory.view.getInt32(this.first + from, true);
    let value = 0;
    for (let i = 0; i < size; i++) value |= this.memory.bytes[this.byteAt(from + i)] << (8 * i);
    return value;
  }

  private write(from: number, size: number, value: number): void {
    if (size === 4 && from + 4 <= this.firstSize) this.memory.view.setInt32(this.first + from, value, true);
    else for (let i = 0; i < size; i++) this.memory.bytes[this.byteAt(from + i)] = value >> (8 * i);
  }

  private byteAt(index: number): number {
    return index < this.firstSize ? this.first + index : this.second + index - this.firstSize;
  }
}
