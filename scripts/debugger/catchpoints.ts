// Stops at the steps of paging. Where a kernel announces none, they are told from what the machine sees.

import type { KernelEvent } from '../../kernel/events.ts';
import type { MachineEvent } from '../../machine/events.ts';
import { type PageNumber, pageOf } from '../../machine/hardware.ts';
import type { PagingEvent } from '../auditor/view/paging.ts';
import { UserError } from '../common/user-error.ts';
import type { StopMessage } from './move.ts';
import type { Condition, Point } from './points.ts';
import type { Target } from './target.ts';

export const CATCHABLE: Record<string, KernelEvent['type']> = {
  fault: 'fault',
  evict: 'evict',
  cow: 'cow-copy',
  'swap-in': 'page-in',
  'swap-out': 'write-back',
  map: 'map',
  unmap: 'unmap',
  daemon: 'daemon-start',
  switch: 'switch',
  syscall: 'syscall',
  oom: 'oom',
  fork: 'spawn',
  exit: 'exit',
};
const SEEN_BY_THE_MACHINE = ['fault', 'swap-in', 'swap-out', 'map', 'unmap'];
const ONLY_ANNOUNCED = ['evict', 'cow', 'daemon'];

const stopIf = (holds: boolean | undefined): StopMessage => (holds ? '' : undefined);

function isPageOf({ timeline }: Target, id: number | undefined, { process, page }: Condition): boolean {
  const { inspect } = timeline.simulation.kernel;
  for (const { pid, regions } of inspect.processes()) {
    if ((process ?? pid) !== pid) continue;
    for (const { start, end } of page === undefined ? regions : [{ start: page, end: page + 1 }]) {
      for (let at = start; at < end; at++) if (inspect.page(pid, at as PageNumber)?.page === id) return true;
    }
  }
  return false;
}

/** An event that names no process or page number is taken to be about whoever has its page there. */
function holds(target: Target, { process, page, frame }: Condition, event: KernelEvent): boolean {
  if (frame !== undefined && !('frame' in event && event.frame === frame)) return false;
  if (process === undefined && page === undefined) return true;
  if (!('pid' in event) && 'frame' in event) return isPageOf(target, event.page, { process, page });

  const pid = 'pid' in event ? event.pid : target.timeline.pid;
  if ((process ?? pid) !== pid) return false;
  if (page === undefined) return true;
  return 'pageNumber' in event ? event.pageNumber === page : 'address' in event && pageOf(event.address) === page;
}

/** The machine does not show whose page the disk moves, so that step counts for the task that has the CPU. */
function holdsOnMachine({ timeline }: Target, only: Condition, event: PagingEvent): boolean {
  const { pid = timeline.pid, pageNumber, frame } = event as { pid?: number; pageNumber?: number; frame?: number };
  return (only.process ?? pid) === pid && (only.page ?? pageNumber) === pageNumber && (only.frame ?? frame) === frame;
}

const onPaging =
  (target: Target, only: Condition, matches: (event: PagingEvent) => boolean) =>
  (event: MachineEvent): StopMessage =>
    stopIf(target.paging.eventsIn(event).some((each) => matches(each) && holdsOnMachine(target, only, each)));

/** `call` narrows a system call by its name. */
export function catchpoint(
  target: Target,
  description: string,
  topic: string,
  call: string | undefined,
  only: Condition,
): Point {
  // A fault has no frame until it is over.
  const type = topic === 'fault' && only.frame !== undefined ? 'fault-done' : CATCHABLE[topic];
  const matches = (event: KernelEvent | PagingEvent): boolean =>
    event.type === type &&
    !('area' in event && event.area !== 'swap') &&
    (call === undefined || ('name' in event && event.name === call));
  if (target.describesMemory || ![...SEEN_BY_THE_MACHINE, ...ONLY_ANNOUNCED].includes(topic)) {
    const onEvent = (event: KernelEvent): StopMessage => stopIf(matches(event) && holds(target, only, event));
    return { kind: 'Catchpoint', description, watcher: () => ({ onEvent }) };
  }
  if (ONLY_ANNOUNCED.includes(topic))
    throw new UserError(
      `This kernel does not announce that event. The events that the machine can see are ${SEEN_BY_THE_MACHINE.join(', ')}.`,
    );
  const unknown = topic === 'fault' ? 'frame' : topic.startsWith('swap') && 'page';
  if (unknown && only[unknown] !== undefined)
    throw new UserError(`This kernel announces no paging, and the machine does not show the ${unknown} of a ${topic}.`);
  return { kind: 'Catchpoint', description, watcher: () => ({ onMachineEvent: onPaging(target, only, matches) }) };
}

export const frameWatchpoint = (target: Target, description: string, only: Condition): Point => ({
  kind: 'Frame watchpoint',
  description,
  watcher: () => ({
    onEvent: (event) => stopIf(holds(target, only, event)),
    onMachineEvent: target.describesMemory
      ? undefined
      : (event) =>
          event.type === 'word-write' && event.frame === only.frame ? '' : onPaging(target, only, () => true)(event),
    onStore(_address, frame) {
      const { pid } = target.timeline;
      return frame === only.frame ? () => `process ${pid} wrote to it` : undefined;
    },
  }),
});
