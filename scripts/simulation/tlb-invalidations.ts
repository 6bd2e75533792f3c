// Adds the TLB's invalidation to the steps of an eviction. The machine has seen whether there was one, so the step
// appears with any kernel, and only if the kernel has flushed that very page.

import type { Announce } from '../../kernel/events.ts';
import type { Inspector } from '../../machine/inspector.ts';

export function withInvalidations({ pageFlushes }: Inspector, announce: Announce): Announce {
  let victim: number | undefined;
  let flushesSeen = 0;
  return (event) => {
    const hasFlushed = pageFlushes.count > flushesSeen;
    flushesSeen = pageFlushes.count;
    announce(event);
    if (event.type === 'evict') victim = event.page;
    else if (event.type === 'map' && event.page === victim) victim = undefined;
    else if (event.type === 'unmap' && event.page === victim && hasFlushed && pageFlushes.page === event.pageNumber) {
      const { pid, pageNumber, page, frame } = event;
      announce({ type: 'tlb-invalidate', pid, pageNumber, page, frame });
    }
  };
}
