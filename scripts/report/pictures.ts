// Takes a picture of the machine at each event, and keeps only how it differs from the one before.

import { enablePatches, Immer, type Patch } from 'immer';
import type { Pid } from '../../kernel/process/process.ts';
import { type Frame, frameOf, type PageNumber, pageOf } from '../../machine/hardware.ts';
import type { Simulation } from '../simulation/simulation.ts';
import { frameCell, processCell, tlbCell, unmappedCell } from './cells.ts';
import { EMPTY_PICTURE, MAX_FRAMES, type Picture, placeKey, placeOf } from './data.ts';
import type { ReportEvent, MemorySource } from './memory-source.ts';

// What else one picture may hold.
const MAX_PLACES = 8192;
const MAX_PROCESSES = 64;
const MAX_SLOTS = 512;
const MAX_FREE = 64;
/** Before these a replacement policy may have been at work, and have cleared the use bit of any frame. */
const AFTER_POLICY_WORK: readonly ReportEvent['type'][] = ['evict', 'trim', 'block-allocated', 'write-back', 'switch'];

enablePatches();
const immer = new Immer({ autoFreeze: false });

/** For the plain data of a picture, on which it is several times quicker than Node's own. */
function isSame(a: unknown, b: unknown): boolean {
  if (a === b || typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  if (Array.isArray(a))
    return a.length === (b as unknown[]).length && a.every((item, i) => isSame(item, (b as unknown[])[i]));
  for (const key in a) if (!isSame(a[key as keyof object], b[key as keyof object])) return false;
  return true;
}

export class Pictures {
  /** How many frames and pages have been looked at, as a measure of the host's time. */
  work = 0;
  private latest = EMPTY_PICTURE;
  /** The pages that processes have touched or inherited, and that have no entry in a page table now. */
  private readonly unmapped = new Set<number>();
  private readonly pageInSlot = new Map<number, number>();
  private readonly frameOfPage = new Map<number, number>();
  /** The frames that may have changed since the latest picture. Undefined if any may have. */
  private stale: Set<number> | undefined;
  private ranUserCode = false;
  /** The page that each process is faulting on, which the kernel pins without an event. */
  private readonly faulting = new Map<Pid, PageNumber>();

  constructor(
    private readonly simulation: Simulation,
    private readonly source: MemorySource,
  ) {
    simulation.onMachineEvent((event) => {
      if (event.type === 'word-write') this.stale?.add(frameOf(event.before)).add(frameOf(event.value));
      else if (event.type === 'tlb-fill' || event.type === 'tlb-evict') this.stale?.add(frameOf(event.entry));
      else if (event.type === 'disk-submit') for (const frame of event.request.frames) this.stale?.add(frame);
      else if (event.type === 'resume') this.ranUserCode = true;
      // With no TLB, no fill tells of a walk that has set a bit.
      else if (event.type === 'trap' && simulation.machineOptions.tlb.entries === 0) this.stale = undefined;
    });
  }

  /** Call this for every event, from the start of the run. */
  note(event: ReportEvent): void {
    if ('frame' in event) this.stale?.add(event.frame);
    if ('frame' in event && event.page !== undefined) this.frameOfPage.set(event.page, event.frame);
    if (event.type === 'page-freed' && this.frameOfPage.has(event.page))
      this.stale?.add(this.frameOfPage.get(event.page)!);
    if (event.type === 'fault') this.faulting.set(event.pid, pageOf(event.address));
    if (event.type === 'fault-done' || event.type === 'exit') this.faulting.delete(event.pid);
    if (AFTER_POLICY_WORK.includes(event.type)) this.stale = undefined;
    if (event.type === 'write-back' && event.area === 'swap') this.pageInSlot.set(event.block, event.page);

    if (event.type === 'map') this.unmapped.delete(placeKey(event.pid, event.pageNumber));
    if (this.unmapped.size === MAX_PLACES) return;
    if (event.type === 'unmap') this.unmapped.add(placeKey(event.pid, event.pageNumber));
    if (event.type === 'cow-share') this.unmapped.add(placeKey(event.child, event.pageNumber));
  }

  /** With no event, it is between two. */
  takeChanges(event?: ReportEvent): Patch[] {
    const before = this.latest;
    const { frames, ...others } = this.look(event);
    const [after, patches] = immer.produceWithPatches(before, (draft) => {
      const update = (part: keyof Picture, key: string | number, cell: unknown): void => {
        if (isSame((before[part] as Record<string, unknown>)[key], cell)) return;
        const cells = draft[part] as Record<string, unknown>;
        if (cell === undefined) delete cells[key];
        else cells[key] = cell;
      };
      for (const [frame, cell] of frames) update('frames', frame, cell);
      for (const [part, cells] of Object.entries(others) as [keyof Picture, Record<string, unknown>][]) {
        for (const key in before[part]) if (!(key in cells)) update(part, key, undefined);
        for (const key in cells) update(part, key, cells[key]);
      }
    });
    this.latest = after;
    return patches;
  }

  private look(event: ReportEvent | undefined) {
    const { machine, machineOptions } = this.simulation;
    const { inspect } = this.source;
    const processes = inspect.processes();
    const roots = new Map(processes.map(({ pid, pageTable }) => [pid, pageTable]));
    const [free, slots, tlb] = [inspect.freeList(), inspect.swapSlots(), machine.inspect.tlbEntries()];

    const shown = Math.min(machineOptions.frames, MAX_FRAMES);
    const stale = (event && event.type !== 'spawn' && this.stale) || new Set(Array(shown).keys());
    for (const [pid, page] of this.faulting) stale.add(inspect.page(pid, page)?.frame ?? shown);
    if (this.ranUserCode) for (const { entry } of tlb) stale.add(frameOf(entry));
    const frames = [...stale]
      .filter((frame) => frame < shown)
      .map((frame) => [frame, frameCell(inspect.frame(frame as Frame), roots, machine)] as const);
    // The kernel may go on to change what it has just announced, and drops a pin without an event.
    this.stale = new Set(
      frames
        .filter(([, cell]) => cell?.pinned || cell?.inTransit || cell?.state === 'arriving')
        .map(([frame]) => frame),
    );
    if (event && 'frame' in event) this.stale.add(event.frame);
    this.ranUserCode = false;

    const unmapped: Picture['unmapped'] = {};
    for (const key of this.unmapped) {
      const { pid, pageNumber } = placeOf(key);
      const page = inspect.page(pid as Pid, pageNumber as PageNumber);
      if (page) unmapped[key] = unmappedCell(page);
      else if (!event || event.type === 'switch') this.unmapped.delete(key);
    }
    this.work += shown / 8 + frames.length + this.unmapped.size + slots.length + 16 * processes.length;

    return {
      frames,
      unmapped,
      processes: Object.fromEntries(processes.slice(0, MAX_PROCESSES).map((each) => [each.pid, processCell(each)])),
      tlb: Object.fromEntries(tlb.filter(({ level }) => level === 1).map((entry) => [entry.slot, tlbCell(entry)])),
      swap: Object.fromEntries(slots.slice(0, MAX_SLOTS).map(({ slot }) => [slot, this.pageInSlot.get(slot) ?? null])),
      lists: { free: free.slice(0, MAX_FREE), hands: inspect.policies().flatMap(({ hand }) => hand ?? []) },
      counts: { free: free.length, swap: slots.length },
    };
  }
}
