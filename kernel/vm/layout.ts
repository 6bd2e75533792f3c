// Where things lie in every address space.
//
//   0xfffff000  the kernel's trap page, if it has one
//   0xc0000000  end of user addresses
//   0x80000000  top of the stack, which grows down by up to 8 MiB
//               mmap's choices, from below the stack downwards
//               the heap, which brk moves up from the end of the program's data
//   0x00010000  where linkers put the program; nothing lies lower, so that null pointers fault

import { PAGE_SIZE, type PageNumber } from '../../machine/hardware.ts';

const STACK_PAGES = 2048;
/** The stack stays this many pages away from any mapping below it. */
export const GUARD_PAGES = 256;

export const TRAP_PAGE = 0xfffff as PageNumber;
export const USER_END = 0xc0000 as PageNumber;
export const STACK_TOP = 0x80000 as PageNumber;
export const STACK_LIMIT = (STACK_TOP - STACK_PAGES) as PageNumber;
export const MMAP_TOP = (STACK_LIMIT - GUARD_PAGES) as PageNumber;
export const USER_START = 0x10 as PageNumber;

/** The pages from `start` up to, but not including, `end`. */
export interface PageRange {
  readonly start: PageNumber;
  readonly end: PageNumber;
}

/** Returns the number of pages that are needed to hold `bytes`. */
export const pagesFor = (bytes: number): number => Math.ceil(bytes / PAGE_SIZE);

export const pageRange = (start: number, end: number): PageRange => ({ start, end }) as PageRange;

/** Returns the pages that hold any of the `length` bytes at `address`. */
export const pagesTouching = (address: number, length: number): PageRange =>
  pageRange(Math.floor(address / PAGE_SIZE), pagesFor(address + length));

export function* pageNumbersIn({ start, end }: PageRange): Generator<PageNumber> {
  for (let page = start; page < end; page++) yield page;
}
