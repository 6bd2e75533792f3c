// The limits on memory that a process may lower for itself and its children, with setrlimit. They are in bytes.

import { PAGE_SIZE } from '../../machine/hardware.ts';
import { STACK_LIMIT, STACK_TOP } from '../vm/interface.ts';

export const Resource = { DATA: 2, STACK: 3, CORE: 4, PROCESSES: 6, DESCRIPTORS: 7, ADDRESS_SPACE: 9, LAST: 15 };

export interface Limit {
  readonly soft: number;
  /** How far the soft limit may be raised again. */
  readonly hard: number;
}

export const fixedAt = (most: number): Limit => ({ soft: most, hard: most });

const UNLIMITED = fixedAt(Infinity);
export const LARGEST_STACK = (STACK_TOP - STACK_LIMIT) * PAGE_SIZE;
const STACK_SIZE: Limit = { soft: LARGEST_STACK, hard: Infinity };

export class Limits {
  private readonly changed: Map<number, Limit>;

  constructor(inherited: Limits | undefined) {
    this.changed = new Map(inherited?.changed);
  }

  of(resource: number): Limit {
    return this.changed.get(resource) ?? (resource === Resource.STACK ? STACK_SIZE : UNLIMITED);
  }

  set(resource: number, limit: Limit): void {
    this.changed.set(resource, limit);
  }
}
