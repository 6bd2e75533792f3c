// Finds out where a process's pages are. The page table, walked as the MMU would, says what is mapped under any design
// of virtual memory. Its inspector, if it has one, adds what is on swap and who else maps a frame.

import {
  type DiskBlock,
  ENTRIES_PER_TABLE,
  type Frame,
  frameOf,
  type PageNumber,
  Pte,
} from '../../machine/hardware.ts';
import { type AddressSpace, pageNumbersIn, type Region } from '../vm/interface.ts';
import type { System } from './system.ts';

const RIGHTS = Pte.READ | Pte.WRITE | Pte.EXECUTE;

export interface PresentPage {
  readonly pageNumber: PageNumber;
  readonly frame: Frame;
  /** Shared anonymous memory is `shared`. A private mapping of a file is `anonymous` where it has been written. */
  readonly kind: 'anonymous' | 'file' | 'shared';
  readonly sharers: number;
  readonly dirty: boolean;
  readonly used: boolean;
}

export interface Survey {
  readonly present: PresentPage[];
  readonly swapped: { readonly pageNumber: PageNumber; readonly slot: DiskBlock }[];
}

/** Of a region, or part of one. */
export function survey(system: System, space: AddressSpace, region: Region): Survey {
  const { inspector } = system.vm;
  const entryFor = walker(system, space);
  const { present, swapped }: Survey = { present: [], swapped: [] };
  for (const pageNumber of pageNumbersIn(region)) {
    const entry = entryFor(pageNumber);
    const view = inspector?.page(space, pageNumber);
    const isOwn = !region.shared && (view ? view.area === 'swap' : !region.object || (entry & Pte.WRITE) !== 0);
    // An entry may be invalid only to catch the next use, and a page with no rights has no entry at all.
    if (entry & Pte.VALID || (view?.state === 'resident' && (entry !== 0 || isOwn))) {
      const frame = entry === 0 ? view!.frame! : frameOf(entry);
      const kind = isOwn ? 'anonymous' : region.object?.area === 'swap' ? 'shared' : 'file';
      const sharers = inspector?.frame(frame)?.mappings.length || 1;
      const dirty = (entry & Pte.DIRTY) !== 0 || view?.dirty === true;
      present.push({ pageNumber, frame, kind, sharers, dirty, used: (entry & Pte.USED) !== 0 || view?.used === true });
    } else if (isOwn && view?.block !== undefined && view.block < system.hardware.disk.swapBlocks) {
      swapped.push({ pageNumber, slot: view.block });
    }
  }
  return { present, swapped };
}

/** The frames that the space's page table takes. */
export function tableFrames({ hardware, vm }: System, space: AddressSpace): number {
  const root = vm.pageTableOf(space);
  const entries = Array.from({ length: ENTRIES_PER_TABLE }, (_, index) => hardware.memory.readWord(root, index));
  return 1 + entries.filter((entry) => (entry & (Pte.VALID | RIGHTS)) === Pte.VALID).length;
}

/** Looks pages up, and reads the root table only once for each run of them. */
function walker({ hardware: { memory }, vm }: System, space: AddressSpace): (page: PageNumber) => number {
  let [rootIndex, rootEntry] = [-1, 0];
  return (page) => {
    const leafIndex = page % ENTRIES_PER_TABLE;
    if (rootIndex !== page >>> 10) rootEntry = memory.readWord(vm.pageTableOf(space), (rootIndex = page >>> 10));
    if (!(rootEntry & Pte.VALID)) return 0;
    // A root entry with rights maps a whole megapage.
    return rootEntry & RIGHTS ? rootEntry + (leafIndex << 10) : memory.readWord(frameOf(rootEntry), leafIndex);
  };
}
