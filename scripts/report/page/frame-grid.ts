// Physical memory as a grid.

import type { FrameCell, Picture } from '../data.ts';
import { processTint } from './colours.ts';
import { button, element, fill, pageLabel, panel, withAttributes } from './dom.ts';

const LEGEND = {
  free: 'free',
  shared: 'S shared',
  cow: 'C copy-on-write',
  dirty: 'D dirty',
  used: 'U used',
  pinned: 'P pinned',
  transit: 'T in transit',
  hand: "clock's hand",
};
type Trait = keyof typeof LEGEND;

const SIZES = ['small', 'medium', 'large'] as const;
type Size = (typeof SIZES)[number];

function traitsOf(cell: FrameCell | undefined): Trait[] {
  if (!cell || cell.state === 'reclaimable') return ['free'];
  const isCopyOnWrite = cell.mappings.some((mapping) => mapping.copyOnWrite);
  const traits = {
    shared: cell.mappings.length > 1 && !isCopyOnWrite,
    cow: isCopyOnWrite,
    dirty: cell.dirty,
    used: cell.used,
    pinned: cell.pinned,
    transit: cell.inTransit,
  };
  return (Object.keys(traits) as (keyof typeof traits)[]).filter((trait) => traits[trait]);
}

const ownersOf = (cell: FrameCell | undefined): number[] =>
  [...new Set(cell?.mappings.map(({ pid }) => pid))].sort((a, b) => a - b);

export function describeFrame(frame: number, cell: FrameCell | undefined): string {
  if (!cell) return `Frame ${frame} is free and empty.`;
  if (cell.state === 'reclaimable') return `Frame ${frame} is free, but still holds page #${cell.page}.`;
  const traits = traitsOf(cell).map((trait) => LEGEND[trait].slice(2));
  return `Frame ${frame} holds page #${cell.page}${cell.isFile ? ' of a file' : ''}: ${[cell.state, ...traits].join(', ')}.`;
}

export function describeMappings(cell: FrameCell | undefined): string {
  const places = cell?.mappings.map(({ pid, pageNumber }) => `pid ${pid} at ${pageLabel(pageNumber)}`);
  return `Reverse map: ${places?.join(', ') || 'no page table maps this frame'}.`;
}

/** Stripes side by side, one for each owner. */
function paintFor(owners: readonly number[]): string {
  const stops = owners.map(
    (pid, index) => `${processTint(pid)} ${(100 * index) / owners.length}% ${(100 * (index + 1)) / owners.length}%`,
  );
  return owners.length === 0 ? '' : `linear-gradient(90deg, ${stops.join(', ')})`;
}

export class FrameGrid {
  readonly node: HTMLElement;
  private size: Size;
  private readonly cells: HTMLElement[];
  private drawn: Picture['frames'] | undefined;
  private marked: [HTMLElement, string][] = [];

  constructor(frames: number, shown: number, onSelect: (frame: number) => void) {
    this.size = shown <= 48 ? 'large' : shown <= 320 ? 'medium' : 'small';
    this.cells = Array.from({ length: shown }, (_, frame) =>
      withAttributes(
        button('', '', () => onSelect(frame)),
        { 'data-frame': frame, tabindex: frame === 0 ? 0 : -1 },
      ),
    );
    const grid = element('div.grid', ...this.cells);
    grid.addEventListener('keydown', (event) => this.onKey(event));
    const legend = Object.entries(LEGEND).map(([trait, words]) =>
      button(
        `.only-${trait}`,
        'Show only the frames of this kind',
        () => this.showOnly(trait),
        element(`i.frame.${trait}`),
        words,
      ),
    );
    const sizes = SIZES.map((size) => button('.size', `Draw the frames ${size}`, () => this.resize(size), size));
    const title = `Physical memory${shown < frames ? `: the first ${shown} of ${frames} frames` : ''}`;
    const heading = element('span', title, element('span.sizes', ...sizes));
    this.node = panel(`memory.${this.size}`, heading, element('div.legend', ...legend), grid);
  }

  show(picture: Pick<Picture, 'frames' | 'lists'>, marks: { current?: number; selected?: number }): void {
    for (const [node, mark] of this.marked) node.classList.remove(mark);
    for (const [frame, node] of this.cells.entries()) {
      if (!this.drawn || this.drawn[frame] !== picture.frames[frame]) this.draw(node, frame, picture.frames[frame]);
    }
    this.drawn = picture.frames;
    const wanted = [...picture.lists.hands.map((frame) => ['hand', frame] as const), ...Object.entries(marks)];
    this.marked = wanted.flatMap(([mark, frame]): [HTMLElement, string][] =>
      frame !== undefined && this.cells[frame] ? [[this.cells[frame], mark]] : [],
    );
    for (const [node, mark] of this.marked) node.classList.add(mark);
  }

  /** The grid is one stop for Tab. Left and Right are the player's. */
  private onKey(event: KeyboardEvent): void {
    const stride = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!stride) return;
    event.preventDefault();
    this.cells[this.cells.indexOf(event.target as HTMLElement) + stride]?.focus();
  }

  /** Fades the frames that lack a trait; a second click brings them back. */
  private showOnly(trait: string): void {
    this.node.dataset.only = this.node.dataset.only === trait ? '' : trait;
    for (const node of this.node.querySelectorAll('.legend button')) {
      node.setAttribute('aria-pressed', String(node.classList.contains(`only-${this.node.dataset.only}`)));
    }
  }

  private resize(size: Size): void {
    this.node.classList.replace(this.size, size);
    this.size = size;
    for (const [frame, node] of this.cells.entries()) this.draw(node, frame, this.drawn?.[frame]);
    for (const [node, mark] of this.marked) node.classList.add(mark);
  }

  private draw(node: HTMLElement, frame: number, cell: FrameCell | undefined): void {
    const [traits, owners] = [traitsOf(cell), ownersOf(cell)];
    node.className = ['frame', ...traits].join(' ');
    // A small cell has no room for stripes.
    node.style.setProperty('--owners', paintFor(this.size === 'small' ? owners.slice(0, 1) : owners));
    withAttributes(node, { title: describeFrame(frame, cell), 'data-page': cell?.page ?? '' });

    const isFree = traits[0] === 'free';
    const who = owners.length > 3 ? `${owners.length} procs` : owners.join(' ');
    const flags = isFree ? '' : traits.map((trait) => LEGEND[trait][0]).join('');
    if (this.size === 'small') return fill(node, [owners.length > 1 ? '' : who.slice(-1)]);
    if (this.size === 'medium')
      return fill(node, [element('small', String(frame)), element('b', owners.length > 2 ? `×${owners.length}` : who)]);
    const where = cell?.mappings[0]
      ? pageLabel(cell.mappings[0].pageNumber)
      : isFree
        ? 'free'
        : cell?.state !== 'resident'
          ? cell?.state
          : cell.isFile
            ? 'page cache'
            : 'not mapped';
    fill(node, [
      element('small', `${frame}`),
      element('b', owners.length > 0 ? `pid ${who}` : cell ? `#${cell.page}` : ''),
      element('span', where),
      element('small.flags', flags),
    ]);
  }
}
