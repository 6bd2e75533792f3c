// Watches a run for a copy that is made wrongly, or is no longer needed when its maker wakes.

import { AddressSpace } from '../kernel/vm/address-space.ts';
import { BackingStore } from '../kernel/vm/backing-store.ts';
import type { Page } from '../kernel/vm/page.ts';
import { type Bench, watch } from './bench.ts';

export default function (bench: Bench): void {
  const faultedOn = new Map<AddressSpace, Page | undefined>();
  watch(AddressSpace, 'pageAt', (space, proceed) => {
    const page = proceed();
    faultedOn.set(space, page);
    return page;
  });

  watch(BackingStore, 'shareBlock', (_, proceed, _page, block) => {
    if (block === undefined) bench.fail('a copy is given the block of a page that has none, being all zeros');
    return proceed();
  });

  watch(AddressSpace, 'replacePage', (space, proceed, pageNumber) => {
    const copies = `process ${space.mapper.pid} takes a copy of page 0x${pageNumber.toString(16)}`;
    if (faultedOn.get(space)?.state === 'freed')
      bench.fail(`${copies}, which was cut off its file while the process slept`);
    if (space.privatePages.get(pageNumber)?.owners === 1)
      bench.fail(`${copies}, but it is now the last owner, who keeps the original`);
    return proceed();
  });
}
