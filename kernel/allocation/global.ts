// Global allocation: no quotas. Frames go to whoever faults, so a greedy process can squeeze the others.

import type { AllocationPolicy } from './policy.ts';

export const globalAllocation = (): AllocationPolicy => ({ replacement: 'global' });
