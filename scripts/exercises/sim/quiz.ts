// Makes up a reference string for an exercise.

import { randomStream } from '../../../machine/random.ts';

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

/**
 * Two more pages than frames, all of them used, so that there are evictions. No page comes twice running, as that
 * teaches nothing. With `withWrites`, about a third of the references write.
 */
export function quizString(seed: number, frames: number, withWrites: boolean): string {
  const random = randomStream(seed, 'tlb');
  const pageCount = frames + 2;
  const name = (page: number): string => (pageCount <= LETTERS.length ? LETTERS[page] : `P${page}`);
  for (;;) {
    const pages = [random(pageCount)];
    while (pages.length < 3 * frames + 3) pages.push((pages.at(-1)! + 1 + random(pageCount - 1)) % pageCount);
    const byFirstUse = [...new Set(pages)];
    if (byFirstUse.length < pageCount) continue;
    return pages.map((page) => name(byFirstUse.indexOf(page)) + (withWrites && random(3) === 0 ? ':w' : '')).join(' ');
  }
}
