// Each process's address space: its regions, and in them the pages that it has touched.

import { type Picture, placeOf } from '../data.ts';
import { processTint } from './colours.ts';
import { button, element, pageLabel, withAttributes } from './dom.ts';

const MAX_CHIPS = 96;

interface Place {
  readonly pageNumber: number;
  readonly page: number;
  readonly label: string;
  readonly title: string;
  readonly kind: 'mapped' | 'cow' | 'absent';
}

function placesByProcess({ frames, unmapped }: Picture): Map<number, Place[]> {
  const places = new Map<number, Place[]>();
  const add = (pid: number, place: Place): unknown => places.get(pid)?.push(place) ?? places.set(pid, [place]);
  for (const [frame, { page, mappings }] of Object.entries(frames)) {
    for (const { pid, pageNumber, copyOnWrite, writable } of mappings) {
      const title = `in frame ${frame}, ${copyOnWrite ? 'copy-on-write' : writable ? 'writable' : 'read-only'}`;
      add(pid, { pageNumber, page, label: frame, title, kind: copyOnWrite ? 'cow' : 'mapped' });
    }
  }
  for (const [key, { page, where, area }] of Object.entries(unmapped)) {
    const { pid, pageNumber } = placeOf(Number(key));
    add(pid, { pageNumber, page, label: area ?? '–', title: where, kind: 'absent' });
  }
  for (const list of places.values()) list.sort((a, b) => a.pageNumber - b.pageNumber);
  return places;
}

export function drawSpaces(
  picture: Picture,
  wordForTheRest: string,
  litPage: number | undefined,
  onSelect: (page: number) => void,
): HTMLElement[] {
  const places = placesByProcess(picture);
  const chip = (pid: number, { pageNumber, page, label, title, kind }: Place): HTMLElement =>
    withAttributes(
      button(
        `.chip.${kind}${page === litPage ? '.lit' : ''}`,
        `Page ${pageLabel(pageNumber)} (#${page}): ${title}`,
        () => onSelect(page),
        label,
      ),
      {
        'data-place': `${pid}:${pageLabel(pageNumber)}`,
      },
    );

  return Object.entries(picture.processes).map(([key, { program, state, quota, regions }]) => {
    const pid = Number(key);
    const rows = regions.map(({ start, end, label }) => {
      const inside = (places.get(pid) ?? []).filter(({ pageNumber }) => pageNumber >= start && pageNumber < end);
      const shown = inside.filter(({ page }, index) => index < MAX_CHIPS || page === litPage);
      const rest = [
        inside.length > shown.length && `${inside.length - shown.length} more`,
        end - start > inside.length && `${end - start - inside.length} ${wordForTheRest}`,
      ];
      const name = element('span.name', element('code', pageLabel(start).padEnd(8, '\u00a0')), label);
      return element(
        'div.region',
        name,
        element(
          'div.chips',
          ...shown.map((place) => chip(pid, place)),
          element('small', rest.filter(Boolean).join(', ')),
        ),
      );
    });
    const heading = element(
      'h3',
      element('b', `pid ${pid}`),
      ` ${program} `,
      element('small', `${state}${quota === null ? '' : `; quota ${quota}`}`),
    );
    const node = element('div.space', heading, ...rows);
    node.style.setProperty('--tint', processTint(pid));
    return node;
  });
}
