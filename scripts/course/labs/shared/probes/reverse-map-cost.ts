// reverse-map-cost PAGES: the same few calls about one frame, while other processes map that many other pages.

import { type PageNumber, Pte } from '../machine/hardware.ts';
import { type Bench, upTo } from './bench.ts';
import { Rig } from './rig.ts';

const PAGES_IN_A_PROCESS = 8;
const FLAGS = Pte.VALID | Pte.READ | Pte.USER;

export default function (bench: Bench): void {
  const size = Number(bench.args[0]);
  const rig = new Rig(size + 1, 'hardware');
  const mappers = upTo(size / PAGES_IN_A_PROCESS).map(() => rig.newMapper());
  for (const index of upTo(size))
    mappers[index % mappers.length].map((32 + index) as PageNumber, rig.newResidentPage(), FLAGS);
  const page = rig.newResidentPage();

  bench.startCounting();
  for (let round = 0; round < 20; round++) {
    for (const mapper of mappers.slice(-2)) mapper.map(16 as PageNumber, page, FLAGS);
    for (const call of ['isUsed', 'isDirty', 'gatherUseBits', 'markClean', 'invalidate', 'unmapAll'] as const)
      rig.reverseMap[call](page);
    if (mappers.slice(-2).some(({ table }) => table.get(16 as PageNumber) !== 0))
      bench.fail('unmapAll left an entry behind');
  }
}
