// Page-fault frequency: a process that faults often gets another frame, and a process that rarely faults gives some
// back. Both thresholds count the instructions that the process has run since its last fault.

import type { AllocationPolicy, Client } from './policy.ts';

export function faultFrequencyAllocation({ grow, shrink }: { grow: number; shrink: number }): AllocationPolicy {
  if (grow > shrink) throw new RangeError(`pff needs grow (${grow}) to be no more than shrink (${shrink})`);
  const quietSince = new WeakMap<Client, number>();
  const quietTime = (client: Client): number => client.runTime - (quietSince.get(client) ?? 0);

  return {
    replacement: 'local',
    controlsLoad: true,

    onPageIn(client) {
      if (quietTime(client) < grow && client.resident >= client.quota) client.quota++;
      quietSince.set(client, client.runTime);
    },

    onRun(client) {
      if (quietTime(client) <= shrink) return;
      client.quota = Math.min(client.quota, client.sampleUsedPages().length);
      quietSince.set(client, client.runTime);
    },
  };
}
