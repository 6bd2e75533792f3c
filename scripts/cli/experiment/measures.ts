// What an experiment can show of each run.

import { CYCLES_PER_SECOND } from '../../../machine/options.ts';
import { UserError } from '../../common/user-error.ts';
import { itemsOf } from '../../common/values.ts';
import type { Stats } from '../../simulation/stats.ts';
import type { Variable } from './variables.ts';

export interface Measure {
  readonly name: string;
  readonly title: string;
  readonly unit: string;
  readonly of: (stats: Stats) => number;
}

const seconds = ({ cycles }: Stats): number => cycles / CYCLES_PER_SECOND;
const completed = ({ processes }: Stats): number =>
  processes.filter(({ status, signal }) => status !== null && signal === null).length;
const firstLevelMisses = ({ cache }: Stats): number =>
  cache?.levels.reduce((sum, { name, misses }) => sum + (name.startsWith('L1') ? misses : 0), 0) ?? 0;

// prettier-ignore
export const MEASURES: readonly Measure[] = [
  { name: 'faults', title: 'Page faults', unit: 'major and minor', of: ({ faults }) => faults.total },
  { name: 'major-faults', title: 'Major faults', unit: 'faults that read the disk', of: ({ faults }) => faults.major },
  { name: 'evictions', title: 'Evictions', unit: 'pages', of: ({ evictions }) => evictions },
  { name: 'cpu', title: 'CPU use', unit: 'percent of the time', of: ({ utilisation }) => 100 * utilisation.cpu },
  { name: 'throughput', title: 'Throughput', unit: 'processes completed a second', of: (stats) => completed(stats) / (seconds(stats) || 1) },
  { name: 'time', title: 'Simulated time', unit: 'seconds', of: seconds },
  { name: 'access-time', title: 'Effective access time', unit: 'cycles', of: (stats) => stats.effectiveAccessTime },
  { name: 'tlb-misses', title: 'TLB misses', unit: 'misses', of: ({ tlb }) => tlb.misses },
  { name: 'cache-misses', title: 'Cache misses', unit: 'misses at the first level', of: firstLevelMisses },
  { name: 'disk', title: 'Disk use', unit: 'percent of the time', of: ({ utilisation }) => 100 * utilisation.disk },
  { name: 'disk-requests', title: 'Disk requests', unit: 'requests', of: ({ disk }) => disk.requests },
  { name: 'pages-read', title: 'Pages read', unit: 'pages', of: ({ disk }) => disk.pagesRead },
  { name: 'pages-written', title: 'Pages written', unit: 'pages', of: ({ disk }) => disk.pagesWritten },
  { name: 'swap-outs', title: 'Load control', unit: 'whole processes swapped out', of: ({ loadControl }) => loadControl.swapOuts },
];

/** What the lectures plot against each option. The first that matches counts. */
const USUAL: readonly (readonly [key: RegExp, measures: string])[] = [
  [/^copies$/, 'cpu,throughput'],
  [/^tlb|^asids$|^trapPage$/, 'tlb-misses'],
  [/^(?:prefetch|cluster)$/, 'disk-requests'],
  [/^(?:cache|colouring)$/, 'cache-misses'],
  [/^(?:frames|policy)$/, 'faults'],
];

export function measuresFor(list: string | undefined, variables: readonly Variable[]): Measure[] {
  const usual = USUAL.find(([pattern]) => variables.some(({ key }) => pattern.test(key)))?.[1] ?? 'faults,time';
  return [...new Set(itemsOf((list ?? usual).toLowerCase()))].map((name) => {
    const measure = MEASURES.find((each) => each.name === name);
    if (measure) return measure;
    throw new UserError(`there is no measure "${name}"; there are ${MEASURES.map((each) => each.name).join(', ')}`);
  });
}
