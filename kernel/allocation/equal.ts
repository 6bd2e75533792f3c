// Equal allocation: with m frames and n processes, each gets m / n.

import type { AllocationPolicy } from './policy.ts';
import { divideByWeight } from './shares.ts';

export const equalAllocation = (): AllocationPolicy => ({
  replacement: 'local',
  divide: (clients, frames) => divideByWeight(clients, frames, () => 1),
});
