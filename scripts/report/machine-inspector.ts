// Stands in for a kernel's inspector, with what the machine has shown. A page is known by where its contents came
// from: zeroing or copying a frame makes a new page, and reading a block brings back the page that was written there.

import type { FrameView, PageView, ProcessView } from '../../kernel/inspect.ts';
import type { Pid } from '../../kernel/process/process.ts';
import type { PageId } from '../../kernel/replacement/policy.ts';
import { addressOf, type DiskBlock, type Frame, type PageNumber } from '../../machine/hardware.ts';
import type { MachineView } from '../auditor/machine-view.ts';
import type { PagingEvent } from '../auditor/view/paging.ts';
import type { Simulation } from '../simulation/simulation.ts';
import { placeKey } from './data.ts';
import type { ReportEvent } from './memory-source.ts';

interface SeenPage {
  readonly id: PageId;
  /** Where the page was last seen. The frame or the block may have been given to another page since then. */
  frame: Frame;
  block: DiskBlock | undefined;
}

/** The machine does not show these facts about a page. The report takes the two bits from the page tables. */
const UNKNOWN = { owners: 1, pins: 0, dirty: false, used: false };

export class MachineInspector {
  private readonly inFrame = new Map<number, SeenPage>();
  private readonly inBlock = new Map<number, SeenPage>();
  /** By `placeKey`: the page that was mapped there last. */
  private readonly atPlace = new Map<number, SeenPage>();
  private pagesMade = 0;

  constructor(
    private readonly simulation: Simulation,
    private readonly view: MachineView,
  ) {}

  /** Takes note of a step of paging, and returns the step with the id of its page. */
  withPage(event: PagingEvent): ReportEvent {
    if (event.type === 'fault') return event;
    if (event.type === 'frame-copy')
      return { ...event, original: this.pageIn(event.from).id, page: this.newPage(event.frame).id };
    if (event.type === 'zero-fill') this.newPage(event.frame);
    if (event.type === 'page-in') this.bringBack(event.block, event.frame);
    const page = this.pageIn(event.frame);
    if (event.type === 'map') this.atPlace.set(placeKey(event.pid, event.pageNumber), page);
    if (!('block' in event)) return { ...event, page: page.id };
    this.inBlock.set((page.block = event.block), page);
    return { ...event, page: page.id, again: false, clustered: false };
  }

  /** The rest of a kernel may list its processes, even if its memory system has no inspector. */
  processes(): ProcessView[] {
    const listed = this.simulation.inspectProcesses();
    return listed.length > 0 ? listed : this.view.processes();
  }

  frame(frame: Frame): FrameView | undefined {
    const page = this.inFrame.get(frame);
    return page && { ...this.describe(page), countsAgainst: undefined, mappings: this.view.mappingsOfFrame(frame) };
  }

  /** Undefined once nothing is left of the page: it may have been given up, or be zeros. */
  page(pid: Pid, pageNumber: PageNumber): PageView | undefined {
    const page = this.atPlace.get(placeKey(pid, pageNumber));
    const view = page && this.view.byteAt(pid, addressOf(pageNumber)) !== undefined ? this.describe(page) : undefined;
    return (view?.frame ?? view?.block) === undefined ? undefined : view;
  }

  swapSlots(): { slot: DiskBlock; sharers: number }[] {
    return Array.from(this.view.slotsWritten, (slot) => ({ slot: slot as DiskBlock, sharers: 1 }));
  }

  freeList(): Frame[] {
    return [];
  }

  watermarks(): undefined {
    return undefined;
  }

  policies(): [] {
    return [];
  }

  private newPage(frame: Frame): SeenPage {
    const page = { id: this.pagesMade++ as PageId, frame, block: undefined };
    this.inFrame.set(frame, page);
    return page;
  }

  private pageIn(frame: Frame): SeenPage {
    return this.inFrame.get(frame) ?? this.newPage(frame);
  }

  /** If the block's page is still mapped in another frame, the frame gets a second page with the same contents. */
  private bringBack(block: DiskBlock, frame: Frame): void {
    const known = this.inBlock.get(block);
    const holdsFrame = known && this.inFrame.get(known.frame) === known;
    if (!known || (holdsFrame && this.view.mappingsOfFrame(known.frame).length > 0)) return void this.newPage(frame);
    if (holdsFrame) this.inFrame.delete(known.frame);
    this.inFrame.set((known.frame = frame), known);
  }

  private describe(page: SeenPage): PageView {
    const frame = this.inFrame.get(page.frame) === page ? page.frame : undefined;
    const block = this.inBlock.get(page.block!) === page ? page.block : undefined;
    const transfer = frame === undefined ? undefined : this.view.transferOf(frame);
    const state = frame === undefined ? 'absent' : transfer === 'read' ? 'arriving' : 'resident';
    const area = this.view.paging.areaOf(block ?? -1);
    return { ...UNKNOWN, page: page.id, area, state, frame, block, inTransit: transfer !== undefined };
  }
}
