// The parts of the kernel that /proc looks at, and the forms in which it writes what it sees.

import { type Hardware, PAGE_SIZE } from '../../machine/hardware.ts';
import type { DiskDriver } from '../devices/disk-driver.ts';
import type { TimerDriver } from '../devices/timer-driver.ts';
import type { FileStore } from '../files/file-store.ts';
import { TICKS_PER_SECOND } from '../process/initial-stack.ts';
import type { Process } from '../process/process.ts';
import type { ProcessTable } from '../process/process-table.ts';
import type { VirtualMemory } from '../vm/interface.ts';

export interface System {
  readonly hardware: Hardware;
  readonly disk: DiskDriver;
  readonly timer: TimerDriver;
  readonly idleCycles: { readonly forDisk: number; readonly otherwise: number };
  readonly vm: VirtualMemory;
  readonly files: FileStore;
  readonly processes: ProcessTable;
}

export const inKiB = (pages: number): number => Math.floor((pages * PAGE_SIZE) / 1024);

export const inTicks = ({ hardware }: System, cycles: number): number =>
  Math.floor(cycles / (hardware.timer.cyclesPerSecond / TICKS_PER_SECOND));

/** A line for each field. */
export const lines = <Value>(fields: Record<string, Value>, line: (name: string, value: Value) => string): string =>
  Object.entries(fields)
    .map(([name, value]) => `${line(name, value)}\n`)
    .join('');

export const sizeText = (pages: number): string => `${String(inKiB(pages)).padStart(8)} kB`;

/** Sizes in pages, in the columns of meminfo and smaps. */
export const sizeLines = (fields: Record<string, number>): string =>
  lines(fields, (name, pages) => `${name}:`.padEnd(16) + sizeText(pages));

export function stateOf({ ending, stopped, task }: Process): string {
  if (ending) return 'Z (zombie)';
  if (stopped) return 'T (stopped)';
  return !task.sleepsOn ? 'R (running)' : task.sleepsOn.kind === 'paging' ? 'D (disk sleep)' : 'S (sleeping)';
}
