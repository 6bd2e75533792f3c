// Reads a page table as it is in memory now, with its use and dirty bits and its entries that are not valid.

import { ENTRIES_PER_TABLE, frameOf, Pte } from '../../../machine/hardware.ts';
import type { Simulation } from '../../simulation/simulation.ts';
import { ANY_RIGHT } from './table.ts';

const INDEXES = [...Array(ENTRIES_PER_TABLE).keys()];

export function leafTablesUnder(simulation: Simulation, root: number): { frame: number; firstPage: number }[] {
  const { frames, kernelFrames } = simulation.machineOptions;
  return INDEXES.flatMap((index) => {
    const word = simulation.machine.inspect.word(root, index);
    const isPointer = (word & (Pte.VALID | ANY_RIGHT)) === Pte.VALID && frameOf(word) < frames + kernelFrames;
    return isPointer ? [{ frame: frameOf(word), firstPage: index * ENTRIES_PER_TABLE }] : [];
  });
}

/** Every entry that is not zero, in the order of the pages. A megapage has one entry, with `pages` above 1. */
export function entriesUnder(simulation: Simulation, root: number): { page: number; pages: number; entry: number }[] {
  const read = (frame: number, firstPage: number, pages: number) =>
    INDEXES.map((index) => ({
      page: firstPage + index * pages,
      pages,
      entry: simulation.machine.inspect.word(frame, index) >>> 0,
    })).filter(({ entry }) => (pages === 1 ? entry : entry & ANY_RIGHT));
  const small = leafTablesUnder(simulation, root).flatMap(({ frame, firstPage }) => read(frame, firstPage, 1));
  return [...small, ...read(root, 0, ENTRIES_PER_TABLE)].sort((a, b) => a.page - b.page);
}
