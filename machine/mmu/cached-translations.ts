// A line of a VIVT cache keeps the frame and the rights of its page, so that a hit needs no TLB.
// All the lines of a page keep the same ones. The host therefore stores them once for each page, in a table that is
// built like a TLB. The table is flushed whenever the cache is, and nobody outside the MMU hears of it.

import { Board } from '../board.ts';
import { Tlb } from './tlb.ts';

/** A page that has been pushed out by this many others asks the real TLB once more. */
const PAGES = 4096;

export const cachedTranslations = (): Tlb =>
  new Tlb(new Board(), 1, { entries: PAGES, ways: 0, replacement: 'fifo' }, () => 0);
