// The out-of-memory killer is the last resort when frames and swap have both run out.

import type { Announce } from '../events.ts';
import { Signal } from '../process/ending.ts';
import type { Process } from '../process/process.ts';
import type { AddressSpace } from './address-space.ts';
import type { KernelServices } from './interface.ts';

/** Counts the pages that only swap could hold. Pages of files have their own blocks on the disk. */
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

  /** Kills the process with the most anonymous pages. If that is the running process, this throws. */
  killLargest(): void {
    // In a tie the youngest process is killed, because it has the least work to lose.
    const victim = [...this.candidates].reduce((a, b) => (anonymousPages(b) >= anonymousPages(a) ? b : a));
    const pages = anonymousPages(victim);
    this.announce({ type: 'oom', pid: victim.pid, pages });
    const reason = `out of memory: no frame was free, no page could go to swap, and it held the most (${pages} pages)`;
    this.kill(victim, { signal: Signal.SIGKILL, reason });
  }
}
