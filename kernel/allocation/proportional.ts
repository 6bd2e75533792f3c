// Proportional allocation: a process of s pages gets s / S of the frames, where S is the size of all processes.

import type { AllocationPolicy } from './policy.ts';
import { divideByWeight } from './shares.ts';

export const proportionalAllocation = (): AllocationPolicy => ({
  replacement: 'local',
  divide: (clients, frames) => divideByWeight(clients, frames, (client) => Math.max(1, client.size)),
});
