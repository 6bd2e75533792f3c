// The kernel's control of the MMU, checked and charged.

import {
  frameOf,
  offsetOf,
  PAGES_PER_MEGAPAGE,
  type Frame,
  type MemoryTrap,
  type Mmu,
  type PageNumber,
  type VirtualAddress,
} from '../hardware.ts';
import { below, lengthOf, MachineCheck, word } from '../machine-check.ts';
import { FAILED, TO_LOAD, TO_STORE } from '../mmu/mmu.ts';
import type { Parts } from '../parts.ts';
import { checkWithinPage, costOfCopying } from './memory.ts';

export function mmuFacade({ board, memory, mmu, options }: Parts): Mmu {
  const { costs, tlb } = options;
  const checkAsid = (asid: number): number => below(tlb.asids, asid, 'the address-space id');
  const checkPage = (page: number): PageNumber => below(1 << 20, page, 'the page number') as PageNumber;

  function locate(address: VirtualAddress, length: number, needs: number): number {
    const bits = word(address, 'the virtual address');
    checkWithinPage(offsetOf(address), length);
    const physical = mmu.access(bits, needs, length, true);
    if (physical !== FAILED) board.cycles += costOfCopying(length, costs);
    return physical;
  }

  function refuse(): MemoryTrap {
    board.announce?.({ type: 'user-fault', trap: mmu.trap() });
    return mmu.trap();
  }

  return {
    asids: tlb.asids,
    hasUseBit: options.hasUseBit,
    hasDirtyBit: options.hasDirtyBit,
    refill: tlb.refill,

    activate(root, asid) {
      mmu.activate(below(memory.frames, root, "the frame of the page table's root") as Frame, checkAsid(asid));
      board.cycles += costs.kernelWord;
    },
    flushPage(asid, page) {
      mmu.flushPage(checkAsid(asid), checkPage(page));
      board.cycles += costs.kernelWord;
    },
    flushAsid(asid) {
      mmu.flushAsid(checkAsid(asid));
      board.cycles += costs.kernelWord;
    },
    flushAll() {
      mmu.flushAll();
      board.cycles += costs.kernelWord;
    },
    loadEntry(page, entry, locked, isMegapage) {
      const bits = word(entry, 'the page-table entry');
      const span = isMegapage ? PAGES_PER_MEGAPAGE : 1;
      if (frameOf(bits) % span !== 0) {
        throw new MachineCheck(`a megapage cannot start at frame ${frameOf(bits)}, which is not a multiple of ${span}`);
      }
      mmu.loadEntry(checkPage(page), bits | ((page % span) << 10), Boolean(locked), span);
      board.cycles += costs.kernelWord;
    },

    readUser(address, into) {
      const length = lengthOf(into, 'the buffer');
      const physical = locate(address, length, TO_LOAD);
      if (physical === FAILED) return refuse();
      memory.read(physical, length, into);
      board.announce?.({ type: 'user-read', address, frame: (physical >>> 12) as Frame, length });
      return undefined;
    },
    writeUser(address, bytes) {
      const length = lengthOf(bytes, 'the buffer');
      const physical = locate(address, length, TO_STORE);
      if (physical === FAILED) return refuse();
      memory.write(physical, length, bytes);
      board.announce?.({ type: 'user-write', address, frame: (physical >>> 12) as Frame, length });
      return undefined;
    },

    watchReferences(listener) {
      if (typeof listener !== 'function') throw new MachineCheck('the listener for references must be a function');
      board.referenceCost = costs.reference;
      mmu.watchers.addForKernel(listener);
    },
    countReferences(listener) {
      if (typeof listener !== 'function') throw new MachineCheck('the listener for references must be a function');
      board.referenceCost = costs.reference;
      mmu.watchers.startTally().ofKernel = listener;
    },
  };
}
