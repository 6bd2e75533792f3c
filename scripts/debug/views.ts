// The state of the machine and the kernel, as rows of text.

import { COPY_ON_WRITE } from '../../kernel/vm/page-table.ts';
import { type Frame, frameOf, Pte } from '../../machine/hardware.ts';
import { frameCell } from '../report/cells.ts';
import type { FrameCell } from '../report/data.ts';
import { fromKernelString, shortName } from '../run/boot-disk.ts';
import type { Target } from './target.ts';

const FLAGS = {
  V: Pte.VALID,
  R: Pte.READ,
  W: Pte.WRITE,
  X: Pte.EXECUTE,
  G: Pte.GLOBAL,
  U: Pte.USED,
  D: Pte.DIRTY,
  C: COPY_ON_WRITE,
};
export const FLAG_KEY = 'V valid, RWX rights, G global, U used, D dirty, C copy-on-write';

export const flagsOf = (entry: number): string =>
  Object.entries(FLAGS)
    .map(([letter, bit]) => (entry & bit ? letter : '-'))
    .join('');
export const pageName = (pageNumber: number): string => `0x${pageNumber.toString(16)}`;

export function frameCells({ timeline }: Target): (FrameCell | undefined)[] {
  const { kernel, machine, machineOptions } = timeline.simulation;
  const roots = new Map(kernel.inspect.processes().map(({ pid, pageTable }) => [pid, pageTable]));
  return Array.from({ length: machineOptions.frames }, (_, frame) =>
    frameCell(kernel.inspect.frame(frame as Frame), roots, machine),
  );
}

export function traitsOf({ dirty, used, pinned, inTransit, mappings }: FrameCell): string[] {
  const traits = {
    dirty,
    used,
    pinned,
    'in-transit': inTransit,
    'copy-on-write': mappings.some((mapping) => mapping.copyOnWrite),
  };
  return Object.entries(traits).flatMap(([name, holds]) => (holds ? [name] : []));
}

export const frameRows = (target: Target): string[][] =>
  frameCells(target).flatMap((cell, frame) =>
    cell
      ? [
          [
            String(frame),
            `#${cell.page}`,
            cell.state,
            traitsOf(cell).join(','),
            cell.mappings.map(({ pid, pageNumber }) => `${pid}:${pageName(pageNumber)}`).join(' '),
          ],
        ]
      : [],
  );

export const processRows = ({ timeline }: Target): string[][] =>
  timeline.simulation.kernel.inspect
    .processes()
    .map(({ pid, parent, program, state, waitsFor, resident, quota, swappedOut }) => [
      String(pid),
      shortName(fromKernelString(program)),
      `child of ${parent}`,
      `${resident} mapped${quota === undefined ? '' : `, quota ${quota}`}`,
      `${waitsFor ? `waits for ${waitsFor}` : state}${swappedOut ? ', swapped out' : ''}`,
    ]);

export const tlbRows = ({ timeline }: Target): string[][] =>
  timeline.simulation.machine.inspect
    .tlbEntries()
    .map(({ level, slot, asid, page, entry, locked }) => [
      `${level === 2 ? 'L2:' : ''}${slot}`,
      `id ${asid}`,
      pageName(page),
      `frame ${frameOf(entry)}`,
      flagsOf(entry) + (locked ? ' locked' : ''),
    ]);
