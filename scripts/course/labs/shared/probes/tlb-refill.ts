// tlb-refill RULE: every kind of entry under every kind of access. RULE is `rights`, for which of them the handler
// lets through, or `bits`, for what it leaves in the page table and the TLB.

import { type Access, type Frame, makeEntry, type PageNumber, Pte } from '../machine/hardware.ts';
import { TlbRefill } from '../kernel/vm/tlb-refill.ts';
import { type Bench, upTo } from './bench.ts';
import { flagNames, Rig, silence } from './rig.ts';

const PAGE = 0x12345 as PageNumber;
const RIGHTS: [Access, number][] = [
  ['load', Pte.READ],
  ['store', Pte.WRITE],
  ['fetch', Pte.EXECUTE],
];

export default function (bench: Bench): void {
  const rig = new Rig(8, 'hardware');
  const [mapper, handler] = [rig.newMapper(), new TlbRefill(rig.mmu, silence)];
  // The kernel never makes an entry that lacks the right to read.
  const flagSets = upTo(256).filter((flags) => flags & Pte.READ && !(flags & Pte.GLOBAL));

  for (const entry of [0, ...flagSets.map((flags) => makeEntry(5 as Frame, flags | (bench.random(4) << 8)))]) {
    for (const [access, right] of RIGHTS) {
      const require = (holds: boolean, problem: string): unknown =>
        holds || bench.fail(`refill, for a ${access} through an entry with ${flagNames(entry)}: ${problem}`);
      mapper.table.set(PAGE, entry);
      const result = handler.refill(mapper, PAGE, access);
      const [loaded, left] = [rig.loaded.splice(0).at(-1), mapper.table.get(PAGE)];
      const lacking = (Pte.VALID | Pte.USER | right) & ~entry;
      if (lacking !== 0) {
        if (bench.args[0] === 'rights')
          require(!result &&
            !loaded, `the entry lacks ${flagNames(lacking)}, so refill should load nothing and return false`);
        else
          require(Boolean(result) ||
            left === entry, `a forbidden access must set no bit, but the entry now has ${flagNames(left)}`);
        continue;
      }

      require(Boolean(result), `the access is allowed, so the result should be true, but is ${result}`);
      require(loaded?.page === PAGE, 'the access is allowed, but the page was not loaded into the TLB');
      if (bench.args[0] === 'rights') continue;
      const wanted = entry | Pte.USED | (access === 'store' ? Pte.DIRTY : 0);
      require(left === wanted, `the page table should now have ${flagNames(wanted)}, but has ${flagNames(left)}`);
      require(loaded!.entry ===
        wanted, `the TLB should get the same entry, but got one with ${flagNames(loaded!.entry)}`);
      require(!loaded!.locked, 'the entry is locked in the TLB, so the TLB will soon have no room for other entries');
    }
  }
}
