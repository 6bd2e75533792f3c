// Paging as the machine sees it: page tables, traps and disk requests. It asks nothing of a kernel's virtual memory.

import type { MachineEvent } from '../../machine/events.ts';
import { ENTRIES_PER_TABLE, frameOf, pageOf, Pte } from '../../machine/hardware.ts';
import { hex } from '../common/text.ts';
import { describeTrap } from '../simulation/kernel-code/watchdog.ts';
import { describeEntry, pageName } from '../simulation/kernel-code/show.ts';
import type { Target } from './target.ts';

const INDEXES = [...Array(ENTRIES_PER_TABLE).keys()];
const RIGHTS = Pte.READ | Pte.WRITE | Pte.EXECUTE;

export interface Sighting {
  readonly kind: 'fault' | 'trap' | 'map' | 'unmap' | 'entry' | 'swap-in' | 'swap-out' | 'file' | 'word';
  readonly pid?: number;
  readonly page?: number;
  readonly frames: readonly number[];
  readonly words: string;
}

/** The leaf tables under a root, each with the first page that it serves. */
function leafTables({ timeline }: Target, root: number): { table: number; firstPage: number }[] {
  const { machine, machineOptions } = timeline.simulation;
  return INDEXES.flatMap((index) => {
    const pointer = machine.inspect.word(root, index);
    const isTable =
      pointer & Pte.VALID &&
      !(pointer & RIGHTS) &&
      frameOf(pointer) < machineOptions.frames + machineOptions.kernelFrames;
    return isTable ? [{ table: frameOf(pointer), firstPage: index * ENTRIES_PER_TABLE }] : [];
  });
}

/** Every entry that is not zero. A megapage has one, for its first page. */
export function entriesUnder(target: Target, root: number): { page: number; entry: number; isMegapage?: true }[] {
  const { inspect } = target.timeline.simulation.machine;
  const small = leafTables(target, root).flatMap(({ table, firstPage }) =>
    INDEXES.map((index) => ({ page: firstPage + index, entry: inspect.word(table, index) >>> 0 })).filter(
      ({ entry }) => entry !== 0,
    ),
  );
  const large = INDEXES.map((index) => ({
    page: index * ENTRIES_PER_TABLE,
    entry: inspect.word(root, index) >>> 0,
    isMegapage: true as const,
  }));
  return [...small, ...large.filter(({ entry }) => entry & RIGHTS)].sort((a, b) => a.page - b.page);
}

/** For each frame, the valid entries that point at it. */
export function mappingsByFrame(target: Target): Map<number, { pid: number; page: number; entry: number }[]> {
  const mappings = new Map<number, { pid: number; page: number; entry: number }[]>();
  for (const { pid, pageTable } of target.living) {
    for (const { page, entry, isMegapage } of entriesUnder(target, pageTable).filter(
      ({ entry }) => entry & Pte.VALID,
    )) {
      for (const index of isMegapage ? INDEXES : [0]) {
        const frame = frameOf(entry) + index;
        mappings.set(frame, [...(mappings.get(frame) ?? []), { pid, page: page + index, entry }]);
      }
    }
  }
  return mappings;
}

function wordWritten(target: Target, { frame, index, before, value }: MachineEvent & { type: 'word-write' }): Sighting {
  for (const { pid, pageTable } of target.living) {
    const leaf = leafTables(target, pageTable).find(({ table }) => table === frame);
    if (!leaf) continue;
    const [was, is] = [before, value].map((entry) => (entry & Pte.VALID ? frameOf(entry) : undefined));
    const [page, kind] = [leaf.firstPage + index, is === was ? 'entry' : is === undefined ? 'unmap' : 'map'] as const;
    const [from, to] = [before, value].map((entry) => (entry & Pte.VALID ? describeEntry(entry) : 'not valid'));
    const words = `the entry for page ${pageName(page)} of process ${pid} goes from ${from} to ${to}`;
    return { kind, pid, page, frames: [was ?? [], is ?? []].flat(), words };
  }
  return { kind: 'word', frames: [frame], words: `word ${index} of frame ${frame} becomes ${hex(value)}` };
}

/** Call it as the event happens. */
export function sightingOf(target: Target, event: MachineEvent): Sighting | undefined {
  const { pid, simulation } = target.timeline;
  if (event.type === 'word-write') return wordWritten(target, event);
  if (event.type === 'trap') {
    const { trap, pc } = event;
    const [kind, page] = [
      trap.cause === 'page-fault' ? 'fault' : 'trap',
      'address' in trap ? pageOf(trap.address) : undefined,
    ] as const;
    return { kind, pid, page, frames: [], words: `process ${pid} traps: ${describeTrap(trap, pc)}` };
  }
  if (event.type !== 'disk-submit') return undefined;
  const { direction, block, frames } = event.request;
  const kind = block >= simulation.machineOptions.swapBlocks ? 'file' : direction === 'read' ? 'swap-in' : 'swap-out';
  const [onDisk, inMemory] = [`${kind === 'file' ? 'file block' : 'swap slot'} ${block}`, `frame ${frames.join(', ')}`];
  const words = direction === 'read' ? `read ${onDisk} into ${inMemory}` : `write ${inMemory} to ${onDisk}`;
  return { kind, pid, frames, words: `the disk is asked to ${words}` };
}
