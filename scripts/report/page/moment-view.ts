// The panels that show memory at one step of a run, and what the reader has chosen to follow in it.

import type { Picture, RunReport, ReportStep } from '../data.ts';
import { type Child, element, fill, panel } from './dom.ts';
import { describeFrame, describeMappings, FrameGrid } from './frame-grid.ts';
import { History } from './history.ts';
import { drawFreeList, drawHistory, drawSwap, drawTlb } from './lists.ts';
import { drawSpaces } from './spaces.ts';

const FROM_MACHINE =
  'This kernel has no inspector, so the report shows what the machine saw. The machine does not know whether a frame ' +
  'with no mapping is free. A page that is not mapped is shown where the machine last saw it.';

interface Choice {
  readonly frame?: number;
  readonly page?: number;
}

export class MomentView {
  readonly nodes: HTMLElement[];
  private readonly history: History;
  private readonly grid: FrameGrid;
  private readonly spaces = element('div.spaces');
  private readonly chosen = element('section.panel.chosen');
  private readonly lists = ['free-list', 'tlb', 'swap'].map((name) => element(`section.panel.${name}`));
  private readonly isFromMachine: boolean;
  /** A frame, whatever it holds, or a page, wherever it is. */
  private choice: Choice | undefined;
  private position = 0;

  /** `steps` may grow. */
  constructor(
    { frames, framesShown, isFromMachine }: RunReport,
    private readonly steps: readonly ReportStep[],
    private readonly goTo: (position: number) => void,
  ) {
    this.isFromMachine = isFromMachine;
    this.history = new History(steps);
    this.grid = new FrameGrid(frames, framesShown, this.chooseFrame);
    const title = element('span', 'Address spaces ', element('small', 'Each page shows the number of its frame.'));
    this.nodes = [
      element('div.column', this.grid.node, this.chosen),
      element('div.column', panel('address-spaces', title, this.spaces)),
      element('div.lists.wide', ...this.lists),
    ];
  }

  show(position: number): void {
    this.position = position;
    const { isFromMachine, chosen, chooseFrame, choosePage } = this;
    const [freeList, tlb, swap] = this.lists;
    const picture = this.history.at(position);
    const { frame, page } = this.choiceIn(picture);
    this.grid.show(picture, { current: this.steps[position].frame, selected: frame });
    fill(this.spaces, drawSpaces(picture, isFromMachine ? 'not seen' : 'untouched', page, choosePage));
    fill(chosen, this.describe(picture, { frame, page }));
    fill(freeList, isFromMachine ? [element('p.hint', FROM_MACHINE)] : drawFreeList(picture, chooseFrame));
    fill(tlb, drawTlb(picture, frame, chooseFrame));
    fill(swap, drawSwap(isFromMachine ? 'Swap slots ever written' : 'Swap slots', picture, page, choosePage));

    const latest = [...chosen.querySelectorAll<HTMLElement>('.past')].at(-1);
    latest?.parentElement?.scrollTo({ top: latest.offsetTop - latest.parentElement.clientHeight / 2 });
  }

  private readonly chooseFrame = (frame: number): void => this.choose({ frame });
  private readonly choosePage = (page: number): void => this.choose({ page });

  private choose(choice: Choice): void {
    this.choice = choice;
    this.show(this.position);
  }

  private choiceIn({ frames }: Picture): Choice {
    const { frame, page } = this.choice ?? {};
    if (frame !== undefined) return { frame, page: frames[frame]?.page };
    const holder = Object.keys(frames).find((key) => frames[Number(key)].page === page);
    return { page, frame: holder === undefined ? undefined : Number(holder) };
  }

  private describe({ frames }: Picture, { frame, page }: Choice): Child[] {
    if (!this.choice)
      return [element('p.hint', 'Click a frame to see its reverse map. Click a page to see its history.')];
    return [
      element('h2', frame === undefined ? `Page #${page} is not in memory.` : describeFrame(frame, frames[frame])),
      frame !== undefined && element('p.reverse-map', describeMappings(frames[frame])),
      page !== undefined && drawHistory(page, this.steps, this.position, this.goTo),
    ];
  }
}
