// The files of /proc/PID that go through an address space region by region, or page by page.

import { PAGE_SIZE } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import { bytesOfWords } from '../process/initial-stack.ts';
import type { Process } from '../process/process.ts';
import { indexInObject, pageRange, Protection, type Region, sizeOf, USER_END } from '../vm/interface.ts';
import { type PresentPage, survey } from './page-survey.ts';
import { sizeLines, type System } from './system.ts';

const NAME_COLUMN = 49;
const ENTRY_SIZE = 8;
/** The flags in the high word of an entry of pagemap. Its low word is a frame, or a swap slot above five bits. */
const Pagemap = { PRESENT: 1 << 31, SWAPPED: 1 << 30, NOT_PRIVATE: 1 << 29, EXCLUSIVE: 1 << 24, SLOT_SHIFT: 5 };

/** A zombie has none. */
export const regionsOf = ({ ending, space }: Process): readonly Region[] => (ending ? [] : space.regions.all);

const hex = (pages: number): string => (pages * PAGE_SIZE).toString(16).padStart(8, '0');

function nameOf({ files }: System, { name, object }: Region): string {
  if (!object) return name === 'heap' || name === 'stack' ? `[${name}]` : '';
  const file = files.fileOf(object);
  if (!file) return '/dev/zero (deleted)';
  return (
    file.name.replace(/^\/?/, '/').replaceAll('\n', '\\012') + (files.find(file.name) === file ? '' : ' (deleted)')
  );
}

function mapsLine(system: System, region: Region): string {
  const { start, end, protection, shared, object } = region;
  const rights = [...'rwx'].map((letter, bit) => (protection & (1 << bit) ? letter : '-')).join('');
  const device = !object ? '00:00' : object.area === 'file' ? '08:01' : '00:01';
  const source = `${hex(object ? indexInObject(region, start) : 0)} ${device} ${object ? system.files.inodeOf(object) : 0}`;
  const fields = `${hex(start)}-${hex(end)} ${rights}${shared ? 's' : 'p'} ${source} `;
  const name = nameOf(system, region);
  return `${name ? fields.padEnd(NAME_COLUMN) + name : fields}\n`;
}

export const maps = (system: System, process: Process): string =>
  regionsOf(process)
    .map((region) => mapsLine(system, region))
    .join('');

export const smaps = (system: System, process: Process): string =>
  regionsOf(process)
    .map((region) => {
      const { present, swapped } = survey(system, process.space, region);
      const count = (test: (page: PresentPage) => boolean): number => present.filter(test).length;
      const proportional = present.reduce((sum, { sharers }) => sum + PAGE_SIZE / sharers, 0);
      const Pss = Math.round(proportional) / PAGE_SIZE;
      const sizes = sizeLines({
        Size: sizeOf(region),
        KernelPageSize: 1,
        MMUPageSize: 1,
        Rss: present.length,
        Pss,
        Shared_Clean: count(({ sharers, dirty }) => sharers > 1 && !dirty),
        Shared_Dirty: count(({ sharers, dirty }) => sharers > 1 && dirty),
        Private_Clean: count(({ sharers, dirty }) => sharers === 1 && !dirty),
        Private_Dirty: count(({ sharers, dirty }) => sharers === 1 && dirty),
        Referenced: count(({ used }) => used),
        Anonymous: count(({ kind }) => kind === 'anonymous'),
        Swap: swapped.length,
        Locked: region.locked ? Pss : 0,
      });
      return `${mapsLine(system, region)}${sizes}VmFlags: ${flagsOf(region)}\n`;
    })
    .join('');

function flagsOf({ protection, shared, mayWrite, name, locked, advice, leftOutOfFork, wipedByFork }: Region): string {
  const flags = {
    rd: protection & Protection.READ,
    wr: protection & Protection.WRITE,
    ex: protection & Protection.EXECUTE,
    sh: shared && mayWrite,
    mr: true,
    mw: mayWrite,
    me: true,
    ms: shared,
    gd: name === 'stack',
    lo: locked,
    sr: advice === 'sequential',
    rr: advice === 'random',
    dc: leftOutOfFork,
    wf: wipedByFork,
  };
  return Object.entries(flags)
    .map(([flag, isSet]) => (isSet ? `${flag} ` : ''))
    .join('');
}

/** Part of pagemap, which has a 64-bit entry for each page of user addresses. */
export function readPagemap(system: System, process: Process, count: number, offset: number): Uint8Array {
  if (count % ENTRY_SIZE !== 0 || offset % ENTRY_SIZE !== 0) throw new SystemError('EINVAL');
  const range = pageRange(offset / ENTRY_SIZE, Math.min((offset + count) / ENTRY_SIZE, USER_END));
  if (process.ending || sizeOf(range) <= 0) return new Uint8Array();
  const words = new Array<number>(2 * sizeOf(range)).fill(0);
  const enter = (page: number, low: number, high: number): unknown =>
    words.splice(2 * (page - range.start), 2, low, high);
  for (const region of process.space.regions.within(range)) {
    const { present, swapped } = survey(system, process.space, region);
    for (const { pageNumber, slot } of swapped) enter(pageNumber, slot << Pagemap.SLOT_SHIFT, Pagemap.SWAPPED);
    for (const { pageNumber, frame, kind, sharers } of present) {
      const sharing = (kind === 'anonymous' ? 0 : Pagemap.NOT_PRIVATE) | (sharers === 1 ? Pagemap.EXCLUSIVE : 0);
      enter(pageNumber, frame, Pagemap.PRESENT | sharing);
    }
  }
  return bytesOfWords(words);
}
