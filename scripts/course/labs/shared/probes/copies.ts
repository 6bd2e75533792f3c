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
    if (block === undefined)
      bench.fail('shareBlock is called with no block. The original is all zeros, and has no block to share');
    return proceed();
  });

  watch(AddressSpace, 'replacePage', (space, proceed, pageNumber) => {
    const copies = `process ${space.mapper.pid} takes a copy of page 0x${pageNumber.toString(16)}`;
    if (faultedOn.get(space)?.state === 'freed')
      bench.fail(`${copies}, but that page was freed while the process slept, because its file was made shorter`);
    if (space.privatePages.get(pageNumber)?.owners === 1)
      bench.fail(`${copies}, but the process is now the last owner, and should keep the original`);
    return proceed();
  });
}
