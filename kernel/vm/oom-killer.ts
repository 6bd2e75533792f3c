// The last resort when frames and swap have both run out: end the process whose death frees the most.

import type { Announce } from '../events.ts';
import { Signal } from '../process/ending.ts';
import type { Process } from '../process/process.ts';
import type { AddressSpace } from './address-space.ts';
import type { KernelServices } from './interface.ts';

/** Pages that only swap could hold. Those of files have a home on the disk anyway. */
function anonymousPages({ space }: Process<AddressSpace>): number {
  const objects = new Set(space.regions.all.map((region) => region.object));
  let pages = space.privatePages.size;
  for (const object of objects) if (object?.area === 'swap') pages += object.pageCount;
  return pages;
}

export class OomKiller {
  /** The living processes, oldest first. */
  readonly candidates = new Set<Process<AddressSpace>>();

  constructor(
    private readonly kill: KernelServices['kill'],
    private readonly announce: Announce,
  ) {}

  killLargest(): void {
    // Among equals the youngest goes, having least work to lose.
    const victim = [...this.candidates].reduce((a, b) => (anonymousPages(b) >= anonymousPages(a) ? b : a));
    const pages = anonymousPages(victim);
    this.announce({ type: 'oom', pid: victim.pid, pages });
    const reason = `out of memory: no frame was free, no page could go to swap, and it held the most (${pages} pages)`;
    this.kill(victim, { signal: Signal.SIGKILL, reason });
  }
}
