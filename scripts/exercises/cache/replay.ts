// Runs the machine's cache model on a trace.

import { type CacheCounters, CacheHierarchy } from '../../../machine/cache/hierarchy.ts';
import type { CacheOptions } from '../../../machine/cache/options.ts';
import { randomStream } from '../../../machine/random.ts';
import { UserError } from '../../common/user-error.ts';
import { isCpuAccess, Kind } from '../trace/batch.ts';
import type { Trace } from '../trace/trace.ts';

/** Larger than any cache, so that where an area lies changes no set. */
const AREA = 2 ** 34;

/** Gives each area of each process a place of its own, so that the same address in two processes is two blocks. */
function separator(name: string): (address: number, process: number) => number {
  const areas: Map<number, number>[] = [];
  let count = 0;
  return (address, process) => {
    const [own, area] = [(areas[process] ??= new Map()), Math.floor(address / AREA)];
    if (!own.has(area)) own.set(area, AREA * count++);
    if (AREA * count > Number.MAX_SAFE_INTEGER) throw new UserError(`${name} spans over half a million 16 GiB areas`);
    return own.get(area)! + (address % AREA);
  };
}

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
  const place = trace.processes && !trace.isRecorded ? separator(trace.name) : undefined;
  await trace.read(({ length, values, kinds, processes }) => {
    for (let index = 0; index < length; index++) {
      const kind = kinds[index];
      if (!isCpuAccess(kind) || (dataOnly && kind === Kind.FETCH)) continue;
      const address = place ? place(values[index], processes[index]) : values[index];
      if (kind !== Kind.STORE) caches.access(address, address, kind === Kind.FETCH ? 'fetch' : 'load', 0);
      if (kind === Kind.STORE || kind === Kind.MODIFY) caches.access(address, address, 'store', 0);
    }
  });
  return caches.counters();
}
