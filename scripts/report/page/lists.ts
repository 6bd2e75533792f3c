// The free list, the TLB, swap, and the history of the chosen page.

import type { Picture, ReportStep } from '../data.ts';
import { button, type Child, element, pageLabel } from './dom.ts';

const MAX_HISTORY = 200;

const remainder = (total: number, shown: number): Child => total > shown && element('small', `${total - shown} more`);
const pageChip = (page: number, litPage: number | undefined): string => `.chip.absent${page === litPage ? '.lit' : ''}`;

export function drawFreeList({ lists, counts, frames }: Picture, onSelect: (frame: number) => void): Child[] {
  const chips = lists.free.map((frame) => {
    const page = frames[frame]?.page;
    const title =
      page === undefined ? 'This frame is empty' : `This free frame still holds page #${page}, which can be reclaimed`;
    return button(
      '.chip.absent',
      title,
      () => onSelect(frame),
      String(frame),
      page !== undefined && element('small', ` #${page}`),
    );
  });
  return [
    element('h2', `Free list: ${counts.free}`),
    element('div.chips', ...chips, remainder(counts.free, chips.length)),
  ];
}

export function drawTlb({ tlb }: Picture, litFrame: number | undefined, onSelect: (frame: number) => void): Child[] {
  const chips = Object.values(tlb).map(({ asid, pageNumber, frame, rights }) =>
    button(
      `.chip.absent${frame === litFrame ? '.lit' : ''}`,
      `This entry is for address space ${asid}, and has rights ${rights}`,
      () => onSelect(frame),
      `${asid}:${pageLabel(pageNumber)}→${frame}`,
    ),
  );
  return [element('h2', `TLB: ${chips.length} `, element('small', 'id:page→frame')), element('div.chips', ...chips)];
}

export function drawSwap(
  title: string,
  { swap, counts }: Picture,
  litPage: number | undefined,
  onSelect: (page: number) => void,
): Child[] {
  const chips = Object.entries(swap).map(([slot, page]) =>
    page === null
      ? element('span.chip.absent', slot)
      : button(
          pageChip(page, litPage),
          `Slot ${slot} holds page #${page}`,
          () => onSelect(page),
          slot,
          element('small', ` #${page}`),
        ),
  );
  return [
    element('h2', `${title}: ${counts.swap}`),
    element('div.chips', ...chips, remainder(counts.swap, chips.length)),
  ];
}

/** The page's events around the present step. Those still to come are dimmed and slanted. */
export function drawHistory(
  page: number,
  steps: readonly ReportStep[],
  position: number,
  goTo: (position: number) => void,
): HTMLElement {
  const all = [...steps.keys()].filter((index) => steps[index].pages.includes(page));
  const start = Math.max(0, all.findLastIndex((index) => index <= position) - MAX_HISTORY / 2);
  const lines = all
    .slice(start, start + MAX_HISTORY)
    .map((index) =>
      button(
        index > position ? '.future' : '.past',
        'Go to this event',
        () => goTo(index),
        element('code', String(steps[index].event)),
        ` ${steps[index].sentence}`,
      ),
    );
  return element(
    'div.page-history',
    ...(lines.length > 0 ? lines : ['Nothing happens to this page in the events that the report shows.']),
  );
}
