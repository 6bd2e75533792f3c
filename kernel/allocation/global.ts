// Global allocation has no quotas. A frame goes to any process that faults, so a greedy process can squeeze the others.

import type { AllocationPolicy } from './policy.ts';

export const globalAllocation = (): AllocationPolicy => ({ replacement: 'global' });
