// Stands in for a kernel's inspector, with what the machine has shown. A page is known by where its contents came
// from: zeroing or copying makes a new one, and reading a block brings back the one that was written there.

import type { FrameView, PageView, ProcessView } from '../../kernel/inspect.ts';
import { KERNEL_PID, noUsage, type Pid } from '../../kernel/process/process.ts';
import type { PageId } from '../../kernel/replacement/policy.ts';
import { makeRegion, pageRange, type Region } from '../../kernel/vm/interface.ts';
import { addressOf, type DiskBlock, type Frame, type PageNumber } from '../../machine/hardware.ts';
import type { MachineView, SeenProcess } from '../auditor/machine-view.ts';
import type { Simulation } from '../simulation/simulation.ts';
import { placeKey } from './data.ts';
import type { Witness } from './witness.ts';

export interface SeenPage {
  readonly id: PageId;
  /** Where it was last seen. Either may have been given to another page since. */
  frame: Frame;
  block: DiskBlock | undefined;
}

function processView({ pid, parent, program, state, call, pageTable, resident, regions }: SeenProcess): ProcessView {
  return {
    ...{ pid: pid as Pid, parent: (parent ?? KERNEL_PID) as Pid, program, pageTable: pageTable as Frame, resident },
    ...{ state: state === 'ended' ? 'zombie' : 'ready', waitsFor: call && `${call} to return`, waitsOn: [] },
    ...{ nice: 0, usage: noUsage(), pc: 0, registers: [], quota: undefined, swappedOut: false },
    regions: regions.map(({ start, end, kind, protection, shared, file }) => ({
      ...makeRegion(pageRange(start, end), { name: kind as Region['name'], protection, shared }),
      object: file,
    })),
  };
}

type Inspect = Witness['inspect'];

export class Sightings implements Inspect {
  private readonly inFrame = new Map<number, SeenPage>();
  private readonly inBlock = new Map<number, SeenPage>();
  /** By `placeKey`: the page that was mapped there last. */
  private readonly atPlace = new Map<number, SeenPage>();
  private pagesMade = 0;

  constructor(
    private readonly simulation: Simulation,
    private readonly view: MachineView,
  ) {}

  newPage(frame: Frame): SeenPage {
    const page = { id: this.pagesMade++ as PageId, frame, block: undefined };
    this.inFrame.set(frame, page);
    return page;
  }

  pageIn(frame: Frame): SeenPage {
    return this.inFrame.get(frame) ?? this.newPage(frame);
  }

  written(frame: Frame, block: DiskBlock): SeenPage {
    const page = this.pageIn(frame);
    this.inBlock.set((page.block = block), page);
    return page;
  }

  /** If the block's page is still mapped in another frame, this is a second page with the same contents. */
  read(frame: Frame, block: DiskBlock): SeenPage {
    const known = this.inBlock.get(block);
    const holdsFrame = known && this.inFrame.get(known.frame) === known;
    if (known && !(holdsFrame && this.view.mappingsOfFrame(known.frame).length > 0)) {
      if (holdsFrame) this.inFrame.delete(known.frame);
      this.inFrame.set((known.frame = frame), known);
    } else {
      this.newPage(frame);
    }
    return this.written(frame, block);
  }

  mapped(pid: number, pageNumber: number, frame: Frame): void {
    this.atPlace.set(placeKey(pid, pageNumber), this.pageIn(frame));
  }

  areaOf(block: DiskBlock | undefined): 'swap' | 'file' {
    return block !== undefined && block >= this.simulation.machineOptions.swapBlocks ? 'file' : 'swap';
  }

  /** The rest of a kernel can tell of its processes, whatever its memory system is. */
  processes(): ProcessView[] {
    const told = this.simulation.inspectProcesses();
    return told.length > 0 ? told : this.view.processes().flatMap((seen) => (seen.pid ? [processView(seen)] : []));
  }

  frame(frame: Frame): FrameView | undefined {
    const page = this.inFrame.get(frame);
    if (!page) return undefined;
    const mappings = this.view
      .mappingsOfFrame(frame)
      .map(({ pid, pageNumber }) => ({ pid: pid as Pid, pageNumber: pageNumber as PageNumber }));
    return { ...this.describe(page), countsAgainst: undefined, mappings };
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

  private describe(page: SeenPage): PageView {
    const frame = this.inFrame.get(page.frame) === page ? page.frame : undefined;
    const block = this.inBlock.get(page.block!) === page ? page.block : undefined;
    const transfer = frame === undefined ? undefined : this.view.transferOf(frame);
    const state = frame === undefined ? 'absent' : transfer === 'read' ? 'arriving' : 'resident';
    const unknown = { owners: 1, pins: 0, dirty: false, used: false };
    return {
      page: page.id,
      area: this.areaOf(block),
      state,
      frame,
      block,
      inTransit: transfer !== undefined,
      ...unknown,
    };
  }
}
