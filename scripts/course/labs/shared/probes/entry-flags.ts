// entry-flags USE-BITS: the entry that AddressSpace.map makes, for every kind of region, page and access.

import { type Access, frameOf, type PageNumber, Pte } from '../machine/hardware.ts';
import { AddressSpace } from '../kernel/vm/address-space.ts';
import { pageRange } from '../kernel/vm/layout.ts';
import { LOCKED } from '../kernel/vm/mapper.ts';
import { COPY_ON_WRITE } from '../kernel/vm/page-table.ts';
import { allows, makeRegion, Protection } from '../kernel/vm/region.ts';
import { type Bench, upTo } from './bench.ts';
import { flagNames, Rig } from './rig.ts';

const PAGE = 0x12345 as PageNumber;
const TRAITS = ['writable', 'executable', 'locked', 'shared with a relative', 'dirty'];

function tryFault(bench: Bench, rig: Rig, space: AddressSpace, traits: readonly boolean[], access: Access): void {
  const [writable, executable, locked, mustCopy, wasDirty] = traits;
  const { hasUseBit, hasDirtyBit } = rig.mmu;
  const protection = Protection.READ | (writable ? Protection.WRITE : 0) | (executable ? Protection.EXECUTE : 0);
  const region = { ...makeRegion<never>(pageRange(PAGE, PAGE + 1), { name: 'mapping', protection }), locked };
  // The fault handler has seen to these already.
  if (!allows(region, access) || (access === 'store' && mustCopy)) return;

  const page = Object.assign(rig.newResidentPage(), { owners: mustCopy ? 2 : 1, dirty: wasDirty });
  space.privatePages.set(PAGE, page);
  space.map(region, PAGE, page, access);
  const entry = space.mapper.table.get(PAGE);

  const kind = TRAITS.filter((_, index) => traits[index]).join(', ') || 'only readable';
  const require = (holds: boolean, problem: string): unknown =>
    holds || bench.fail(`with --use-bits ${bench.args[0]}, after a ${access} on a page that is ${kind}: ${problem}`);
  const check = (flag: number, wanted: boolean, reason: string): unknown =>
    require(Boolean(entry & flag) ===
      wanted, `the entry should ${wanted ? 'have' : 'lack'} ${flagNames(flag)}, because ${reason}`);
  const isDirty = wasDirty || access === 'store';
  require(entry !== 0 && frameOf(entry) === page.frame, "no entry points at the page's frame");
  for (const flag of [Pte.VALID, Pte.USER, Pte.READ]) check(flag, true, 'every entry needs that flag');
  check(Pte.EXECUTE, executable, 'only an executable region allows a fetch');
  check(LOCKED, locked, 'that flag belongs on exactly the pages of a locked region');
  check(
    COPY_ON_WRITE,
    writable && mustCopy,
    'that flag belongs on exactly the writable pages that must first be copied',
  );
  check(
    Pte.WRITE,
    writable && !mustCopy && (hasDirtyBit || isDirty),
    'that flag is set exactly when the region is writable, no copy is needed, and the kernel cannot miss the write',
  );
  if (!hasUseBit) check(Pte.USED, true, 'this hardware does not set the use bit');
  if (!hasDirtyBit || access !== 'store') require(page.dirty === isDirty, `page.dirty should be ${isDirty}`);
  if (!isDirty) check(Pte.DIRTY, false, 'the page has not been written');
}

export default function (bench: Bench): void {
  const rig = new Rig(128, bench.args[0]);
  const space = new AddressSpace(rig.newMapper(), undefined as never, undefined as never, rig.mmu);
  for (const bits of upTo(2 ** TRAITS.length)) {
    const traits = TRAITS.map((_, index) => Boolean(bits & (1 << index)));
    for (const access of ['load', 'store', 'fetch'] as const) tryFault(bench, rig, space, traits, access);
  }
}
