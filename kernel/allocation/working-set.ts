// Working-set allocation: a process gets as many frames as it used pages in its last `window` instructions. The kernel
// cannot watch every reference, so it estimates the set from faults and from samples of the use bits.

import type { PageId } from '../replacement/policy.ts';
import type { AllocationPolicy, Client } from './policy.ts';

const SAMPLES_PER_WINDOW = 4;

interface Estimate {
  /** Times are by the process's own clock, so a page does not age while the process waits for the CPU or the disk. */
  readonly lastUse: Map<PageId, number>;
  sampledAt: number;
}

export function workingSetAllocation({ window }: { window: number }): AllocationPolicy {
  const estimates = new WeakMap<Client, Estimate>();
  const estimateFor = (client: Client): Estimate => {
    if (!estimates.has(client)) estimates.set(client, { lastUse: new Map(), sampledAt: 0 });
    return estimates.get(client)!;
  };

  return {
    replacement: 'local',
    controlsLoad: true,

    onPageIn(client, page) {
      const { lastUse } = estimateFor(client);
      lastUse.set(page, client.runTime);
      client.quota = lastUse.size;
    },

    onRun(client) {
      const estimate = estimateFor(client);
      const now = client.runTime;
      if (now - estimate.sampledAt < window / SAMPLES_PER_WINDOW) return;
      estimate.sampledAt = now;
      for (const page of client.sampleUsedPages()) estimate.lastUse.set(page, now);
      for (const [page, time] of estimate.lastUse) if (now - time > window) estimate.lastUse.delete(page);
      client.quota = estimate.lastUse.size;
    },
  };
}
