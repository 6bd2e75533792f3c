// Runs the machine's cache model on a trace.

import { type CacheCounters, CacheHierarchy } from '../../machine/cache/hierarchy.ts';
import type { CacheOptions } from '../../machine/cache/options.ts';
import { randomStream } from '../../machine/random.ts';
import { UserError } from '../host/user-error.ts';
import { isCpuAccess, Kind } from '../trace/batch.ts';
import type { Trace } from '../trace/trace.ts';

/** A trace has one kind of address, which serves as both virtual and physical. */
export async function replay(
  trace: Trace,
  options: CacheOptions,
  dataOnly: boolean,
  seed: number,
): Promise<CacheCounters> {
  if (trace.unit !== 'address')
    throw new UserError(`${trace.name} is ${trace.description}, and a cache needs addresses`);
  const caches = new CacheHierarchy(options, randomStream(seed, 'cache'));
  await trace.read(({ length, values, kinds }) => {
    for (let index = 0; index < length; index++) {
      const [address, kind] = [values[index], kinds[index]];
      if (!isCpuAccess(kind) || (dataOnly && kind === Kind.FETCH)) continue;
      if (kind !== Kind.STORE) caches.access(address, address, kind === Kind.FETCH ? 'fetch' : 'load', 0);
      if (kind === Kind.STORE || kind === Kind.MODIFY) caches.access(address, address, 'store', 0);
    }
  });
  return caches.counters();
}
