// Priority allocation: shares go by priority, and a process that has used its share takes from a lower priority.

import { type AllocationPolicy, type Client, MINIMUM_QUOTA } from './policy.ts';
import { divideByWeight } from './shares.ts';

/** From 40 at the highest priority down to 1. */
const weightOf = (client: Client): number => 20 - client.nice;

export const priorityAllocation = (): AllocationPolicy => ({
  replacement: 'local',
  divide: (clients, frames) => divideByWeight(clients, frames, weightOf),

  onPageIn(client, _page, clients) {
    if (client.resident < client.quota) return;
    const lower = clients.filter((other) => other.nice > client.nice && other.quota > MINIMUM_QUOTA);
    if (lower.length === 0) return;
    const lowest = lower.reduce((a, b) => (b.nice > a.nice ? b : a));
    lowest.quota--;
    client.quota++;
  },
});
