// reverse-map RULE USE-BITS: pages that several processes map, some twice, with use and dirty bits set in one entry
// at a time. RULE says which of the ReverseMap's answers are checked: `mappings`, `used`, `dirty` or `invalid`.

import { frameOf, type PageNumber, Pte } from '../machine/hardware.ts';
import type { Page } from '../kernel/vm/page.ts';
import type { Mapping } from '../kernel/vm/reverse-map.ts';
import { type Bench, pickFrom, Story, upTo } from './bench.ts';
import { flagNames, Rig } from './rig.ts';

const RIGHTS = Pte.VALID | Pte.READ | Pte.WRITE | Pte.USER;

const nameOf = ({ mapper, pageNumber }: Mapping): string => `page ${pageNumber} of process ${mapper.pid}`;
const entryOf = ({ mapper, pageNumber }: Mapping): number => mapper.table.get(pageNumber);

export default function (bench: Bench): void {
  const [rule, useBits] = bench.args;
  const story = new Story(bench);
  const rig = new Rig(3, useBits);
  const { reverseMap, mmu } = rig;
  const pages = upTo(3).map(() => rig.newResidentPage());
  const places = upTo(3)
    .map(() => rig.newMapper())
    .flatMap((mapper) => upTo(4).map((index): Mapping => ({ mapper, pageNumber: (16 + index) as PageNumber })));
  const placesOf = (page: Page): Mapping[] =>
    places.filter((at) => entryOf(at) !== 0 && frameOf(entryOf(at)) === page.frame);

  function checkMappings(page: Page): void {
    const [should, is] = [placesOf(page), reverseMap.mappingsOf(page.heldFrame)].map((all) =>
      all.map(nameOf).sort().join(', '),
    );
    story.require(is === should, () => `frame ${page.frame} is mapped by [${should}], but mappingsOf has [${is}]`);
  }

  /** The call must take `flags` out of each entry for the page, and change no other bit of any entry. */
  function checkClearing(
    call: 'unmapAll' | 'gatherUseBits' | 'markClean' | 'invalidate',
    page: Page,
    flags: number,
  ): void {
    const [before, own] = [places.map(entryOf), placesOf(page)];
    story.note(`${call}(the page in frame ${page.frame})`);
    rig.flushed.clear();
    reverseMap[call](page);
    for (const [index, at] of places.entries()) {
      const [wanted, entry] = [own.includes(at) ? before[index] & ~flags : before[index], entryOf(at)];
      const problem = (): string =>
        `with --use-bits ${useBits}, ${call} should leave ${nameOf(at)} with ${flagNames(wanted)}`;
      story.require(entry === wanted, () => `${problem()}, but it has ${flagNames(entry)}`);
      const isFlushed = entry === before[index] || rig.flushed.has(`${at.mapper.pid}:${at.pageNumber}`);
      story.require(isFlushed, () => `${call} changed ${nameOf(at)}, but did not flush that page from the TLB`);
    }
  }

  function checkBit(page: Page, bit: 'used' | 'dirty'): void {
    const [flag, question] = bit === 'used' ? ([Pte.USED, 'isUsed'] as const) : ([Pte.DIRTY, 'isDirty'] as const);
    const witness = placesOf(page).find((at) => entryOf(at) & flag);
    const reason = page[bit] ? `page.${bit}` : witness && `the entry for ${nameOf(witness)}`;
    const isRight = Boolean(reverseMap[question](page)) === Boolean(reason);
    story.require(
      isRight,
      () =>
        `${question} is wrong for frame ${page.frame}: ${reason ?? 'nothing'} says that the page is ${bit}. One entry with the bit is enough`,
    );
    if (bench.random(2) === 0) return;

    if (bit === 'used') checkClearing('gatherUseBits', page, mmu.hasUseBit ? Pte.USED : Pte.USED | Pte.VALID);
    else checkClearing('markClean', page, mmu.hasDirtyBit ? Pte.DIRTY : Pte.DIRTY | Pte.WRITE);
    const wanted = bit === 'used' && Boolean(reason);
    story.require(page[bit] === wanted, () => `page.${bit} should now be ${wanted}`);
    story.require(
      bit === 'dirty' || page.usedSinceSample === wanted,
      () => 'gatherUseBits must call page.markUsed() if it finds a use bit, and not otherwise',
    );
    page.used = page.usedSinceSample = false;
  }

  for (let step = 0; step < 150; step++) {
    const [at, page] = [pickFrom(bench, places), pickFrom(bench, pages)];
    if (!(entryOf(at) & Pte.VALID) || bench.random(4) === 0) {
      story.note(`${nameOf(at)} is mapped to frame ${page.frame}`);
      at.mapper.map(at.pageNumber, page, mmu.hasUseBit ? RIGHTS : RIGHTS | Pte.USED);
      page.dirty ||= !mmu.hasDirtyBit;
    } else {
      const flags = pickFrom(bench, [Pte.USED, Pte.USED | Pte.DIRTY]);
      story.note(`the entry for ${nameOf(at)} gains ${flagNames(flags)}`);
      at.mapper.table.set(at.pageNumber, entryOf(at) | flags);
    }
    if (rule === 'used' || rule === 'dirty') checkBit(page, rule);
    else if (bench.random(8) === 0)
      checkClearing(rule === 'invalid' ? 'invalidate' : 'unmapAll', page, rule === 'invalid' ? Pte.VALID : -1);
    pages.forEach(checkMappings);
  }
}
